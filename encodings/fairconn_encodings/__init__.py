"""Integers in, formulas out. Internal to fairconn, and independent of it."""
