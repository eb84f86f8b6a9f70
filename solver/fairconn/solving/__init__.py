"""The pipeline from an instance to a verified result."""
