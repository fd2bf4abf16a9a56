"""Runs methods on the same problems, budgets and seeds, and sums up how they did."""
