"""The model of departments that each take one location."""
