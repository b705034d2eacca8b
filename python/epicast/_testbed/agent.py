# SPDX-License-Identifier: GPL-3.0-or-later
"""The controller's end of `epicast agent`, which runs one radio here or over ssh."""

import contextlib
import json
import os
import queue
import shlex
import subprocess
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from gnuradio import epicast

from .._sweep.files import Json
from .testbed import Radio

#: An agent ends its radio's process after 5 s without a line.
HEARTBEAT_SECONDS = 0.5
ANSWER_SECONDS = 60
END_SECONDS = 10
_SSH = ("ssh", "-T", "-o", "BatchMode=yes", "-o", "ConnectTimeout=10",
        "-o", "ServerAliveInterval=2", "-o", "ServerAliveCountMax=3")


class RadioLost(RuntimeError):
    """A host, a link or a radio has failed, and not the protocol."""


class Event(NamedTuple):
    agent: "Agent"
    #: "version", "time", "output", "message" or "status"; "closed" once it has gone.
    kind: str
    fields: Json


def command_for(radio: Radio, ssh_config: Path | None) -> list[str]:
    if not radio.host:
        program = radio.program or os.environ.get("EPICAST_PROGRAM", "epicast")
        return [os.path.expanduser(program), "agent"]
    # The host's shell reads this, and starts in the home folder.
    program = radio.program or "epicast"
    remote = shlex.join([program.replace("~/", "./", 1) if program.startswith("~/")
                         else program, "agent"])
    config = ["-F", str(ssh_config)] if ssh_config else []
    return [*_SSH, *config, "--", radio.host, remote]


class Agent:
    def __init__(self, radio: Radio, ssh_config: Path | None,
                 events: "queue.SimpleQueue[Event]") -> None:
        self.radio, self._events = radio, events
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self.last_words = ""
        command = command_for(radio, ssh_config)
        try:
            # In a session of its own, so that Ctrl-C reaches only the controller.
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, start_new_session=True)
        except OSError as error:
            raise RadioLost(
                f"{radio}: cannot run {command[0]}: {error.strerror}") from None
        for work, pipe in ((self._write, self._process.stdin),
                           (self._read, self._process.stdout)):
            threading.Thread(target=work, args=(pipe,), daemon=True).start()

    def send(self, request: Json) -> None:
        self._requests.put(json.dumps(request).encode())

    def run(self, words: Sequence[str], files: Mapping[str, bytes]) -> None:
        """`files` are the contents for keys that take a path, such as usrp.key_file."""
        self.send({"run": words,
                   "files": {key: content.hex() for key, content in files.items()}})

    def hang_up(self) -> None:
        self._requests.put(None)

    def wait(self) -> None:
        try:
            self._process.wait(END_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            while True:
                request: bytes | None = b""
                with contextlib.suppress(queue.Empty):
                    request = self._requests.get(timeout=HEARTBEAT_SECONDS)
                if request is None:
                    return
                pipe.write(request + b"\n")
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                try:
                    fields = json.loads(line)
                    kind = next(kind for kind in ("version", "time", "output", "message",
                                                  "status") if kind in fields)
                    self._events.put(Event(self, kind, dict(fields)))
                except (ValueError, TypeError, StopIteration):
                    # From ssh, or the host's shell.
                    text = line.decode(errors="replace").strip()
                    self.last_words = text or self.last_words
        self._events.put(Event(self, "closed", {}))


class Agents:
    """One for each of some radios, and what they say, in the order in which it comes."""

    def __init__(self) -> None:
        self.events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self.all: list[Agent] = []

    def next_event(self, seconds: float | None = None) -> Event:
        """Raises RadioLost if an agent has gone, and queue.Empty after `seconds`."""
        event = self.events.get(timeout=seconds)
        if event.kind == "closed":
            self.events.put(event)  # for whoever then waits for it to end
            raise RadioLost(f"lost {event.agent.radio}: "
                            + (event.agent.last_words or "its agent has ended"))
        return event

    def answers(self, kind: str) -> Iterator[Event]:
        """One of this kind from each agent."""
        waiting, deadline = list(self.all), time.monotonic() + ANSWER_SECONDS
        while waiting:
            try:
                event = self.next_event(max(deadline - time.monotonic(), 0))
            except queue.Empty:
                raise RadioLost(f"{waiting[0].radio} has not answered in "
                                f"{ANSWER_SECONDS} s") from None
            if event.kind == kind:
                waiting.remove(event.agent)
                yield event


@contextlib.contextmanager
def connected(radios: Sequence[Radio], ssh_config: Path | None) -> Iterator[Agents]:
    """Leaving it ends every process of theirs."""
    agents = Agents()
    try:
        for radio in radios:
            agents.all.append(Agent(radio, ssh_config, agents.events))
        for agent, _, fields in agents.answers("version"):
            if fields["version"] != epicast.__version__:
                raise RadioLost(f"{agent.radio} has epicast {fields['version']}, and "
                                f"this machine {epicast.__version__}")
        yield agents
    finally:
        for agent in agents.all:
            agent.hang_up()
        for agent in agents.all:
            agent.wait()
