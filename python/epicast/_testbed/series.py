# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a series on radios, and merges what each says of every superframe."""

import contextlib
import json
import queue
import time
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Mapping

from gnuradio.epicast import _native

from .._sweep.command import warn
from .._sweep.files import Json
from .agent import END_SECONDS, Agent, Agents, Event, RadioLost, connected
from .setup import Setup
from .testbed import RADIO_KEYS, Radio

#: The words of a command, and the contents of its files.
Command = tuple[list[str], dict[str, bytes]]
JAMMER_GAIN = "usrp.jammer_gain_db"


class Jobs:
    """The commands that some agents run together."""

    def __init__(self, agents: Agents, quiet: bool) -> None:
        self._agents, self._quiet = agents, quiet
        self._running = set(agents.all)
        self._said: dict[Agent, str] = {}

    def outputs(self, overdue: Callable[[], str],
                may_succeed: bool = False) -> Iterator[tuple[Agent, str]]:
        """Raises RadioLost if one ends, or if `overdue` gives a cause."""
        while self._running:
            with contextlib.suppress(queue.Empty):
                event = self._agents.next_event(1)
                self._note(event)
                if event.kind == "status" and (event.fields["status"] or not may_succeed):
                    raise RadioLost(f"{event.agent.radio} {self._cause_of_end(event)}")
                if event.kind == "output":
                    yield event.agent, event.fields["output"]
            if cause := overdue():
                raise RadioLost(cause)

    def stop(self) -> Iterator[tuple[Agent, str]]:
        """Lets each close its radio, and gives what it prints as it does."""
        self._quiet = True
        for agent in self._running:
            agent.send({"stop": True})
        deadline = time.monotonic() + END_SECONDS
        with contextlib.suppress(queue.Empty):
            while self._running:
                event = self._agents.events.get(
                    timeout=max(deadline - time.monotonic(), 0))
                self._note(event)
                if event.kind == "output":
                    yield event.agent, event.fields["output"]

    def _cause_of_end(self, event: Event) -> str:
        status = event.fields["status"]
        if status < 0:
            return f"was ended by signal {-status}"
        return f"ended: {self._said.get(event.agent, f'with status {status}')}"

    def _note(self, event: Event) -> None:
        if event.kind in ("status", "closed"):
            self._running.discard(event.agent)
        elif event.kind == "message":
            text = self._said[event.agent] = event.fields["message"].removeprefix(
                "epicast: ")
            # UHD prints a letter for each fault, which the results count.
            if not self._quiet and text.strip("LOUDS"):
                warn(f"{event.agent.radio}: {text}")


def _timer(seconds: float, cause: str) -> tuple[Callable[[], str], Callable[[], None]]:
    """A function that gives the cause once the time is up, and one to start anew."""
    began = [time.monotonic()]

    def restart() -> None:
        began[0] = time.monotonic()
    return lambda: cause if time.monotonic() - began[0] > seconds else "", restart


def outputs_of_all(agents: Agents, seconds: float) -> Iterator[tuple[Agent, str]]:
    """For commands that end by themselves."""
    overdue, _ = _timer(seconds, f"a radio has not finished in {seconds:.0f} s")
    return Jobs(agents, False).outputs(overdue, may_succeed=True)


def _is_whole(result: Json) -> bool:
    return result["outcome"] != "interrupted" and not result.get("fault")


def _add_radio_settings(result: Json, parts: Mapping[int, Json]) -> None:
    """Each node's own; and in the scenario, those that all have in common. No node
    knows the jammer's gain."""
    result["scenario"][JAMMER_GAIN] = None
    for node in result["per_node"]:
        scenario = parts[node["node"]]["scenario"]
        node["usrp"] = {name: scenario[f"usrp.{name}"] for name in RADIO_KEYS}
    for name in RADIO_KEYS:
        first, *others = {node["usrp"][name] for node in result["per_node"]}
        result["scenario"][f"usrp.{name}"] = None if others else first


def rehearsed(setup: Setup, count: int, quiet: bool) -> Generator[Json, None, None]:
    """The results of so many superframes on virtual radios."""
    with connected([Radio("the rehearsal", "", "", {})], None) as agents:
        jobs = Jobs(agents, quiet)
        agents.all[0].run(["rehearse", *setup.arguments({})], setup.files(True))
        try:
            for _, line in jobs.outputs(lambda: ""):
                result = json.loads(line)
                if "jammer_missing" in result["radio"]:
                    raise RadioLost("the virtual jammer has ended, or not joined")
                if not _is_whole(result) or "nodes_missing" in result["radio"]:
                    raise RadioLost(result.get("fault") or "a virtual radio has ended")
                yield result
                if (count := count - 1) == 0:
                    return
        finally:
            list(jobs.stop())


class _Parts:
    """What the radios have said of the superframes that are not yet whole."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._nodes: dict[int, dict[int, Json]] = defaultdict(dict)
        self._jammer: dict[int, Json] = {}
        self._jammer_from: int | None = None

    def add(self, line: str, was_stopped: bool = False) -> None:
        part = json.loads(line)
        index = part["superframe"]
        if part.get("kind") != "jammer":
            if _is_whole(part):
                self._nodes[index][part["node"]] = part
            return
        if not (_is_whole(part) or was_stopped):
            return
        if self._jammer_from is None:
            # She may have joined her first midway, unless it is the first of all.
            self._jammer_from = index + 1 if index else 0
        self._jammer[index] = part

    def ended(self) -> list[int]:
        """The superframes that all nodes have ended, and the jammer has not missed."""
        return [index for index, parts in sorted(self._nodes.items())
                if len(parts) == self._setup.nodes and index >= (self._jammer_from or 0)]

    def take(self) -> Iterator[Json]:
        for index in self.ended():
            if self._setup.is_jammed and index not in self._jammer:
                return
            parts = self._nodes.pop(index)
            result = json.loads(_native.merge_results(
                [json.dumps(parts[node]) for node in sorted(parts)]))
            _add_radio_settings(result, parts)
            if report := self._jammer.pop(index, None):
                self._add_jammer(result, report)
            yield result

    def _add_jammer(self, result: Json, report: Json) -> None:
        scheduled = _native.scheduled_jamming(self._setup.keys, result["superframe"],
                                              result["slots"])
        result["jammer_cost"] = min(report["jammer_cost"], scheduled)
        result["scenario"][JAMMER_GAIN] = report["scenario"][JAMMER_GAIN]
        figures = {"late_bursts": report["late_bursts"], **report.get("radio", {})}
        result["radio"] |= {f"jammer_{name}": value for name, value in figures.items()}


def on_radios(agents: Agents, commands: Mapping[Agent, Command],
              setup: Setup, count: int, patience: float,
              quiet: bool) -> Generator[Json, None, None]:
    """The results of so many superframes in which every radio took part."""
    jobs, parts = Jobs(agents, quiet), _Parts(setup)
    for agent, (words, files) in commands.items():
        agent.run(words, files)
    overdue, restart = _timer(patience, f"the radios gave no result in {patience:.0f} s")
    failure = None
    try:
        for _, line in jobs.outputs(overdue):
            parts.add(line)
            for result in parts.take():
                restart()
                count -= 1
                yield result
            # The jammer reports the last one as she is stopped.
            if len(parts.ended()) >= count:
                break
    except RadioLost as error:
        failure = error
    finally:
        for _, line in jobs.stop():
            if failure is None:
                parts.add(line, was_stopped=True)
    for _, result in zip(range(count), parts.take()):
        count -= 1
        yield result
    if count > 0:
        raise failure or RadioLost("the jammer did not report her last superframe")
