"""Whole stores: backed up, restored, and moved from SQLite to PostgreSQL."""
