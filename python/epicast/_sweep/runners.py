# SPDX-License-Identifier: GPL-3.0-or-later
"""Where trials run: on this machine's cores, or on a Dask cluster."""

import asyncio
import contextlib
import logging
import os
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .command import HOW_TO_RESUME, warn

CONNECT_SECONDS = 10


class Runner(NamedTuple):
    submit: Callable[..., "Future[Any]"]
    workers: Callable[[], int]


@contextlib.contextmanager
def local(threads: int) -> Iterator[Runner]:
    """The engines release the GIL, and threads cannot outlive a sweep that is killed."""
    count = threads or len(os.sched_getaffinity(0))
    pool = ThreadPoolExecutor(count)
    try:
        yield Runner(pool.submit, lambda: count)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _remote_call() -> Callable[[bytes], Any]:
    """A function that travels by value, so a worker can run it before finding epicast."""
    home = str(Path(__file__).absolute().parents[2])

    def epicast_trials(call: bytes) -> Any:
        try:
            import gnuradio
            if home not in gnuradio.__path__:
                gnuradio.__path__.append(home)
            function, arguments = pickle.loads(call)
        except ImportError as error:
            raise RuntimeError(
                f"a Dask worker cannot import gnuradio.epicast ({error}); install it "
                "there, and start it with the Python that has GNU Radio") from None
        return function(*arguments)

    return epicast_trials


def _fetch(future: "Future[Any]", remote: Any) -> None:
    """Dask's own executor leaves its future pending for ever if this download fails."""
    try:
        future.set_result(remote.result())
    except (OSError, asyncio.CancelledError):
        future.set_exception(CancelledError())
    except Exception as error:
        future.set_exception(error)


class _Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._call = _remote_call()
        self._threads: int | None = None
        self._count_again = 0.0

    def submit(self, function: Callable[..., Any], *arguments: object) -> "Future[Any]":
        self._require_scheduler()
        future: "Future[Any]" = Future()
        call = pickle.dumps((function, arguments))
        remote = self._client.submit(self._call, call, pure=False)
        remote.add_done_callback(partial(_fetch, future))
        return future

    def workers(self) -> int:
        self._require_scheduler()
        if self._threads is None or time.monotonic() > self._count_again:
            try:
                threads: int = sum(self._client.nthreads().values())
            except OSError as error:
                raise CancelledError from error
            if threads == 0 and self._threads != 0:
                warn("the cluster has no workers; waiting for one")
            self._threads, self._count_again = threads, time.monotonic() + 1
        return self._threads

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise CancelledError


@contextlib.contextmanager
def cluster(address: str) -> Iterator[Runner]:
    """The scheduler gives a lost worker's batches to the others."""
    if not address.strip():
        raise ValueError("--scheduler needs an address, such as tcp://HOST:8786")
    import distributed

    for library in ("distributed", "tornado.application"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS)
    except OSError as error:
        raise RuntimeError(f"no Dask scheduler answers at {address}: {error}") from None
    except ValueError as error:
        raise ValueError(f"--scheduler {address}: {error}") from None
    try:
        remote = _Cluster(client)
        yield Runner(remote.submit, remote.workers)
    except CancelledError:
        raise RuntimeError(
            f"lost the Dask scheduler at {address}; {HOW_TO_RESUME}") from None
    except distributed.KilledWorker:
        raise RuntimeError("one batch of trials outlived several Dask workers in turn; "
                           "see their logs, and check their memory limit") from None
    finally:
        with contextlib.suppress(OSError, TimeoutError):
            client.close(timeout=2)
