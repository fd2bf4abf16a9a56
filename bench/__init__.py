"""Benchmarks. docs/contributors/development.md says how to run them."""
