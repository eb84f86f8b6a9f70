"""Graph families, block trees, bipolar orderings and linkedness."""
