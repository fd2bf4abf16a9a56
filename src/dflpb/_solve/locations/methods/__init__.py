"""One method a module. locations/solver.py declares them."""
