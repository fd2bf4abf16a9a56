"""Opens and examines a connection to a Dask scheduler."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from dflpb._base.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

CONNECT_SECONDS = 10
POLL_SECONDS = 0.005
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
        raise InputError("a scheduler needs Dask: pip install 'dflpb[cluster]'") from None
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
    import asyncio
    from concurrent.futures import Future

    async def exchange() -> Any:
        try:
            return await question(*arguments)  # on its own loop, a client returns awaitables
        except Exception:  # Dask has many ways of saying that a peer is gone
            return None

    if client.status != "running":
        failed: Future[Any] = Future()
        failed.set_result(None)
        return failed
    return asyncio.run_coroutine_threadsafe(exchange(), client.loop.asyncio_loop)


def worker_threads(client: Any, stopped: Callable[[], bool] = lambda: False) -> dict[str, int]:
    """Each worker's address and thread count; empty if the scheduler is gone or `stopped()`."""
    answer, end = ask(client, client.nthreads), time.monotonic() + STALL_SECONDS
    try:
        while client.status == "running" and time.monotonic() < end:
            with suppress(TimeoutError):
                return dict(sorted((answer.result(POLL_SECONDS) or {}).items()))
            if stopped():
                break
        return {}
    finally:
        answer.cancel()
