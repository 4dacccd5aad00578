"""Message numbers: gaps in those of a sender, and sending ours again."""
