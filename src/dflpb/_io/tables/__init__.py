"""Finds the charts and lists among a sheet's cells."""
