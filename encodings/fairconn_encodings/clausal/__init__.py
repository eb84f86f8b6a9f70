"""The parts of a model that need no arithmetic, and so serve both formula languages."""
