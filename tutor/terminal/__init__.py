"""The terminal: input and output, and no rules."""
