"""Published algorithms, and what their theorems guarantee."""
