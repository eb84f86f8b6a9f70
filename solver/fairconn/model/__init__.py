"""Instances, valuations, requirements and results."""
