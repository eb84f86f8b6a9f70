"""Questions about all valuations at once."""
