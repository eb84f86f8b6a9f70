"""The problem as clauses."""
