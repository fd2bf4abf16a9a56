"""The parts of a problem, each from its tables and options."""
