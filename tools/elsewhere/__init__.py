"""Runs the tests on Linux as the release workflow would on other systems."""
