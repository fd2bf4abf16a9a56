"""Finds plans and bounds, on this machine or on a cluster."""
