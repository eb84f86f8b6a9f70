"""The problem as a CP-SAT model."""
