"""Reads a plan on locations as someone wrote it down, and finds the rules that it breaks."""
