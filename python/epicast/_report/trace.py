# SPDX-License-Identifier: GPL-3.0-or-later
"""Reduces a trace of any length to pictures of a fixed size."""

import itertools
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .._sweep.files import Json, Record, check_format, read_records
from .results import check_fields, checked

SEND, COLLISION, JAM, LISTEN = "send", "collision", "jam", "listen"

MAX_COLUMNS, MAX_ROWS = 400, 64
SLOTS_BEFORE, SLOTS_AFTER = 30, 70


@dataclass
class SlotEvents:
    slot: int
    senders: Counter[int] = field(default_factory=Counter)
    listeners: Counter[int] = field(default_factory=Counter)
    jammed: list[int] = field(default_factory=list)
    delivered: list[int] = field(default_factory=list)

    def add(self, event: Json, where: str) -> None:
        kind = event.get("event")
        if kind == "jam":
            channels = event.get("channels")
            if not isinstance(channels, list) or not all(
                    isinstance(channel, int) and channel >= 0 for channel in channels):
                raise ValueError(f"{where}: the field 'channels' is missing or damaged")
            self.jammed += channels
        elif kind in ("listen", "send_message", "send_beacon"):
            check_fields(event, {"channel": (int,)}, where)
            (self.listeners if kind == "listen" else self.senders)[event["channel"]] += 1
            if event.get("heard") == "message":
                self.delivered.append(event["channel"])

    def width(self) -> int:
        return 1 + max((*self.senders, *self.listeners, *self.jammed), default=0)

    def listened(self) -> list[int]:
        return list(self.listeners)

    def deliveries(self) -> list[int]:
        return self.delivered

    def lone_sends(self) -> list[int]:
        return [channel for channel, count in self.senders.items() if count == 1]

    def collisions(self) -> list[int]:
        return [channel for channel, count in self.senders.items() if count > 1]


class Bins:
    """Counts by kind, slot and channel, in bins that double in size as they fill up."""

    def __init__(self) -> None:
        self.slots_each, self.channels_each = 1, 1
        self.counts: Counter[tuple[str, int, int]] = Counter()

    def add(self, kind: str, slot: int, channel: int, count: int = 1) -> None:
        while slot >= self.slots_each * MAX_COLUMNS:
            self._merge(2, 1)
        while channel >= self.channels_each * MAX_ROWS:
            self._merge(1, 2)
        self.counts[kind, slot // self.slots_each, channel // self.channels_each] += count

    def _merge(self, columns: int, rows: int) -> None:
        merged: Counter[tuple[str, int, int]] = Counter()
        for (kind, column, row), count in self.counts.items():
            merged[kind, column // columns, row // rows] += count
        self.counts = merged
        self.slots_each *= columns
        self.channels_each *= rows


class Trace:
    """The whole run in bins, and a window of it slot by slot."""

    def __init__(self, path: Path, window: range | None) -> None:
        self.result: Json = {}
        self.results: list[Json] = []
        self.end = 1
        self.bins = Bins()
        self.channels = 1
        self.close_up: list[SlotEvents] = []
        recent: deque[SlotEvents] = deque(maxlen=SLOTS_BEFORE + SLOTS_AFTER)
        for events in self._slots(path):
            self._count(events)
            if window is None:
                recent.append(events)
                if events.delivered:
                    start = max(events.slot - SLOTS_BEFORE, 0)
                    window = range(start, start + SLOTS_BEFORE + SLOTS_AFTER)
                    self.close_up = [past for past in recent if past.slot in window]
            elif events.slot in window:
                self.close_up.append(events)
        if not self.result:
            raise ValueError(f"{path}: the trace ends before its result; run it again")
        end = self.end
        if window is None:
            window = range(max(end - SLOTS_BEFORE - SLOTS_AFTER, 0), end)
            self.close_up = [past for past in recent if past.slot in window]
        if window.start >= end:
            raise ValueError(f"--slots: the run in {path} has only {end:,} slots")
        self.window = range(window.start, min(window.stop, end))

    def _count(self, events: SlotEvents) -> None:
        for kind, counts in ((SEND, events.senders), (LISTEN, events.listeners),
                             (JAM, dict.fromkeys(events.jammed, 1)),
                             (COLLISION, dict.fromkeys(events.collisions(), 1))):
            for channel, count in counts.items():
                self.bins.add(kind, events.slot, channel, count)
        self.channels = max(self.channels, events.width())

    def _slots(self, path: Path) -> Iterator[SlotEvents]:
        records = read_records(path)
        for header in itertools.islice(records, 1):
            check_format(header.value, path)
        events = SlotEvents(0)
        for record in records:
            where = f"{path}:{record.line}"
            if record.value.get("event") == "result":
                self._finish(record, where)
                continue
            check_fields(record.value, {"slot": (int,)}, where)
            slot = record.value["slot"]
            if slot < events.slot:
                raise ValueError(f"{where}: slot {slot} comes after slot {events.slot}")
            if slot > events.slot:
                yield events
                events = SlotEvents(slot)
            events.add(record.value, where)
        yield events

    def _finish(self, record: Record, where: str) -> None:
        check_fields(record.value, {"result": (dict,)}, where)
        self.result = checked(record.value["result"], where)
        self.results.append(self.result)
        length = self.result["scenario"].get("superframe.slots")
        earlier = self.result.get("superframe") or 0
        first = earlier * length if isinstance(length, int) else 0
        self.end = max(first + int(self.result["slots"]), 1)
