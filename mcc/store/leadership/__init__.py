"""Which of the daemons that share a PostgreSQL store leads. A SQLite store needs none of it."""
