"""Formats that hold a whole problem as text: JSON and the published ones."""
