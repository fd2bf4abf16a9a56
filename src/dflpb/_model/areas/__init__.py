"""The model of departments that are rectangles on a floor."""
