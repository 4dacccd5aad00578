"""What several commands use. Slow imports wait inside the functions, so that each starts fast."""
