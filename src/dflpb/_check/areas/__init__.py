"""Reads and checks plans of rectangles."""
