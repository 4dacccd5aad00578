"""A real daemon under mixed traffic, kills and link cuts. Then every message is accounted for."""
