"""A report's parts as text, CSV, JSON, HTML or dBase."""
