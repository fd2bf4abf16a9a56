"""Plans and bounds for rectangles on a floor."""
