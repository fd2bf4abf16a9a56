"""The methods and bounds for departments that each take one location."""
