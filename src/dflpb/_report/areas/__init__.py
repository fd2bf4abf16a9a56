"""Draws a floor of rectangles, to scale."""
