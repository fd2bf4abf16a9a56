"""Spreads work over a Dask cluster. Nothing here imports Dask until a client is used."""
