"""Draws a floor of locations, each as a tile of one size."""
