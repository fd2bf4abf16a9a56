"""Spreads work over a Dask cluster. Nothing here imports Dask until a client is used."""

from dflpb._solve.cluster.connection import check_client, connect, worker_threads
from dflpb._solve.cluster.jobs import abandoned, map_jobs

__all__ = ["abandoned", "check_client", "connect", "map_jobs", "worker_threads"]
