"""The exact solvers, behind one interface."""
