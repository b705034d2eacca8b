# SPDX-License-Identifier: GPL-3.0-or-later
"""Spreads numbered rows over workers, and hands them back in order.

A trial may take microseconds or hours, and its neighbour in the grid tells little. So a
worker is offered a range of rows and returns those it finished in about a second; the
rest is offered again, and the size of the next offer follows what came back.
"""

import heapq
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TypeVar

Row = TypeVar("Row")

MAX_BATCH = 512
#: How many batches a worker may finish ahead of a slow one. This bounds the memory.
BATCHES_AHEAD = 8
#: A cluster may gain workers while no batch finishes.
POLL_SECONDS = 2.0


def in_order(rows: range, submit: Callable[[range], "Future[list[Row]]"],
             workers: Callable[[], int]) -> Iterator[list[Row]]:
    """Yields all the rows, in batches. `submit` returns at least its range's first."""
    waiting = [(rows.start, rows.stop)]
    running: dict["Future[list[Row]]", range] = {}
    finished: dict[int, list[Row]] = {}
    position, size = rows.start, 1
    while position < rows.stop:
        capacity = max(workers(), 1)
        horizon = position + capacity * BATCHES_AHEAD * MAX_BATCH
        while waiting and len(running) <= capacity and waiting[0][0] < horizon:
            start, stop = heapq.heappop(waiting)
            offer = range(start, min(start + size, stop))
            running[submit(offer)] = offer
            if offer.stop < stop:
                heapq.heappush(waiting, (offer.stop, stop))

        done, _ = wait(running, POLL_SECONDS, FIRST_COMPLETED)
        for future in sorted(done, key=lambda future: running[future].start):
            offer = running.pop(future)
            batch = finished[offer.start] = future.result()
            if len(batch) < len(offer):
                heapq.heappush(waiting, (offer.start + len(batch), offer.stop))
                size = len(batch)
            elif len(offer) >= size:
                size = min(2 * size, MAX_BATCH)
            while position in finished:
                batch = finished.pop(position)
                position += len(batch)
                yield batch
