# SPDX-License-Identifier: GPL-3.0-or-later
"""Shows a user's jammer what her kind may know, and checks her answers."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from gnuradio.epicast import _native

_ACTIONS = ("listen", "send_message", "send_beacon")


class Event(NamedTuple):
    """As in a trace. Only an action has a `channel`, and only a listen `heard`."""

    event: str
    node: int
    channel: int | None
    heard: str | None


@dataclass(frozen=True, slots=True)
class ObliviousView:
    """The slot to decide, the plan's step that holds it, and her own budget."""

    trial: int
    slot: int
    unspent: int
    step: int
    step_start: int
    step_end: int
    channels: int
    p: float


@dataclass(frozen=True, slots=True)
class AdaptiveView(ObliviousView):
    """Also the events of the slot before, and the nodes' status as it ended."""

    events: tuple[Event, ...]
    informed: frozenset[int]
    helpers: frozenset[int]
    halted: frozenset[int]


@dataclass(frozen=True, slots=True)
class ReactiveView(AdaptiveView):
    """Also the channels that carry energy in this slot."""

    busy: tuple[int, ...]


class Jammer(Protocol):
    kind: str

    def jam(self, view: Any) -> Iterable[int] | None:
        """The channels to jam, the most wanted first."""


class Adapter:
    """What the reference engine calls for each slot."""

    def __init__(self, jammer: Jammer) -> None:
        self._jammer, self._kind = jammer, getattr(jammer, "kind", None)
        if self._kind not in ("oblivious", "adaptive", "reactive"):
            raise _native.input_error(
                'a jammer needs a `kind` of "oblivious", "adaptive" or "reactive", '
                f"not {self._kind!r}")
        if not callable(getattr(jammer, "jam", None)):
            raise _native.input_error("a jammer needs a method jam(view)")
        self._status: dict[str, frozenset[int]] = {}

    def __call__(self, plan: Sequence[Any], events: list[Any],
                 busy: list[int], source: int | None) -> list[int]:
        if source is not None:  # a new broadcast
            self._status = {"informed": frozenset({source}), "helper": frozenset(),
                            "halted": frozenset()}
        view = self._view(plan, events, busy)
        answer = self._jammer.jam(view)
        if answer is not None and not isinstance(answer, Iterable):
            raise _native.input_error(
                f"in slot {view.slot}, jam() gave {answer!r}, not a list of channels")
        return [self._checked(channel, view) for channel in
                (() if answer is None else answer)]

    def _view(self, plan: Sequence[Any], events: list[Any],
              busy: list[int]) -> ObliviousView:
        if self._kind == "oblivious":
            return ObliviousView(*plan)
        for name, node, _, _ in events:
            if name in self._status:
                self._status[name] |= {node}
        earlier = tuple(Event(name, node, channel if name in _ACTIONS else None, heard)
                        for name, node, channel, heard in events)
        known = [*plan, earlier, *self._status.values()]
        if self._kind == "adaptive":
            return AdaptiveView(*known)
        known.append(tuple(busy))
        return ReactiveView(*known)

    @staticmethod
    def _checked(channel: Any, view: ObliviousView) -> int:
        if not hasattr(channel, "__index__") or not 0 <= channel < view.channels:
            raise _native.input_error(
                f"in slot {view.slot}, jam() gave {channel!r}, and the channels in use "
                f"are 0 to {view.channels - 1}")
        return operator.index(channel)
