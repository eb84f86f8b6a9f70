"""Seeded benchmarks of fairconn, side by side with the models a researcher would write."""
