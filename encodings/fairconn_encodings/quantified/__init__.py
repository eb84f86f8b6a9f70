"""Formulas over unknown valuations."""
