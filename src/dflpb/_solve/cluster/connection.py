"""Opens and examines a connection to a Dask scheduler."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from dflpb._base.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

CONNECT_SECONDS = 10
POLL_SECONDS = 0.005
PATIENCE_SECONDS = 5.0  # without any worker for this long, the rest is done here
STALL_SECONDS = 60.0  # a scheduler that is silent for this long counts as gone


@contextmanager
def connect(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at `address`, closed afterwards; None if there is no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'dask[distributed]'") from None
    _check_address(address)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client


def _check_address(address: str) -> None:
    host, _, port = address.rpartition("://")[2].rstrip("/").rpartition(":")
    if not host or not (port.isascii() and port.isdigit() and 0 < int(port) < 2**16):
        raise InputError(
            f"the scheduler's address must look like tcp://HOST:PORT, not {address!r:.80}"
        )


def check_client(client: object) -> None:
    """Raises unless `client` is None or a Dask client that can be used now."""
    if client is None:
        return
    distributed = sys.modules.get("distributed")  # whoever has a client has imported it
    if distributed is None or not isinstance(client, distributed.Client):
        raise InputError(f"client must be a dask.distributed.Client, not {client!r:.60}")
    if client.asynchronous:
        raise InputError("client is asynchronous; make it without asynchronous=True")
    if client.status != "running":
        raise InputError(f"client is {client.status}, not connected to a scheduler")


def ask(client: Any, question: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """Calls a method of the client without waiting: a stalled scheduler must not stall the run.

    The answer is None if the exchange failed.
    """
    from dflpb._base.threads import in_background

    def exchange() -> Any:
        from asyncio import CancelledError

        try:
            return question(*arguments) if client.status == "running" else None
        except (Exception, CancelledError):  # Dask has many ways of saying that a peer is gone
            return None

    return in_background(exchange, "dflpb-cluster", awaited=False)


def worker_threads(
    client: Any, stopped: Callable[[], bool] = lambda: False, patience: float = math.inf
) -> dict[str, int]:
    """Each worker's address and thread count, once there is one.

    Empty if none comes in the usual time or `patience`, the scheduler is gone or `stopped()`.
    """
    watch, end = Watch(client), time.monotonic() + patience
    while watch.is_alive() and not watch.workers and not stopped():
        if watch.has_heard and time.monotonic() >= end:
            break
        time.sleep(POLL_SECONDS / 5)
    return dict(sorted(watch.workers.items()))


class Watch:
    """Asks the scheduler now and then whether it has workers."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.workers: dict[str, int] = {}
        self.has_heard = False
        self.census: Future[Any] | None = ask(client, client.nthreads)
        self.asked = self.seen = time.monotonic()

    def is_alive(self) -> bool:
        now = time.monotonic()
        if self.census is not None and self.census.done():
            self.workers, self.census, self.has_heard = self.census.result() or {}, None, True
            if self.workers:
                self.seen = now
            elif now - self.seen > PATIENCE_SECONDS:
                return False
        pause = PATIENCE_SECONDS / (5 if self.workers else 100)
        if self.census is None and now - self.asked > pause:
            self.census, self.asked = ask(self.client, self.client.nthreads), now
        return bool(self.client.status == "running" and now - self.asked < STALL_SECONDS)
