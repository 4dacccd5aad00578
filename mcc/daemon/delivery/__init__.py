"""From the outbox to the links, with retries and fallback."""
