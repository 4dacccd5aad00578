"""An alert message, from its solutions to the messages that are sent."""
