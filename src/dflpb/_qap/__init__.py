"""SciPy's quadratic_assignment, one method a module."""
