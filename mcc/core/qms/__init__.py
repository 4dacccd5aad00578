"""The deciding half of the quality management system (A.003 2.5)."""
