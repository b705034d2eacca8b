# SPDX-License-Identifier: GPL-3.0-or-later
"""What the USRP tests share: a virtual air of their own, and the radios on it."""

import hashlib
import json
import signal
import time
import uuid
from pathlib import Path

from program import BUILD, SOURCE, ProgramTest

MODULES = BUILD / "lib" / "virtual_usrp" / "modules"
KEY = SOURCE / "tests" / "fixtures" / "key_v1.toml"
MESSAGE = "Meet at dawn"
MESSAGE_HASH = hashlib.sha256(MESSAGE.encode()).hexdigest()
EPOCH = 1_800_000_000
START = EPOCH + 3
FREQUENCY = 2.45e9
RATE = 1_562_500

# Hops on air are secret, so no seed repeats them. Each step here gives a node dozens of
# chances to hear the message, which makes a failure by bad luck rarer than 1 in 10^6.
SCENARIO = f"""
network.nodes = 2
message.text = "{MESSAGE}"
protocol.algorithm = "core"
protocol.a = 400
protocol.budget_bound = 2
radio.channels = 2
radio.guard_us = 250
usrp.frequency_hz = {FREQUENCY}
usrp.silence_timeout_s = 120
"""


def sets(keys):
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


def poll(condition):
    """The first true value of `condition`, for state that no pipe announces."""
    deadline = time.monotonic() + 300
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


def read_process(pid, name):
    """A file of /proc, or nothing once the process has gone."""
    try:
        return Path(f"/proc/{pid}/{name}").read_text()
    except OSError:
        return ""


def children_of(pid):
    pids = [int(entry.name) for entry in Path("/proc").iterdir() if entry.name.isdigit()]
    return [each for each in pids if f"PPid:\t{pid}\n" in read_process(each, "status")]


def is_streaming(pid):
    """GNU Radio names each block's thread."""
    return any(read_process(pid, f"task/{task.name}/comm").startswith("usrp_source")
               for task in Path(f"/proc/{pid}/task").iterdir())


class AirTest(ProgramTest):
    """Each test's air has a name of its own, so tests can run side by side."""

    def setUp(self):
        super().setUp()
        self.scenario = self.folder / "run.toml"
        self.scenario.write_text(SCENARIO)
        self.key = self.folder / "network.key"
        self.key.write_bytes(KEY.read_bytes())
        self.key.chmod(0o600)
        self.name = uuid.uuid4().hex

    def device(self, *more):
        return ",".join(["type=epicast_virtual", f"air={self.name}", *more])

    def start_air(self, *options, radios=0, epoch=EPOCH,
                  pacing=("--speed", 1000, "--patience", 100)):
        self.air = self.start("air", self.scenario, "--name", self.name, "--epoch", epoch,
                              "--wait-for", radios, "--json", *pacing, *options)
        self.floor = json.loads(self.air.stdout.readline())["noise_floor_db"]

    def stop_air(self):
        """What each radio did, by serial."""
        self.air.send_signal(signal.SIGINT)
        radios = json.loads(self.air.communicate(timeout=60)[0])["radios"]
        return {radio["serial"]: radio for radio in radios}

    def node_command(self, index, *options, faults=()):
        floor = {} if "--calibration" in options else {"radio.noise_floor_db": self.floor}
        return ["node", self.scenario, "--index", index, "--key", self.key, "--json",
                "--device", self.device(f"serial={index}", *faults),
                "--start-time", START, *sets(floor), *options]

    def start_node(self, index, *options, faults=()):
        return self.start(*self.node_command(index, *options, faults=faults))

    def start_jammer(self, *options, faults=()):
        device = self.device("serial=jammer", *faults)
        return self.start("jam", self.scenario, "--device", device,
                          "--start-time", START, "--cabled-or-shielded", "--json",
                          *options)

    def finish(self, process, status=0):
        """Its result, with what it said on standard error under "messages"."""
        output, errors = process.communicate(timeout=600)
        self.assertEqual(process.returncode, status, output + errors)
        return {**json.loads(output or "{}"), "messages": errors}

    def wait_for_message(self, process, words):
        for line in process.stderr:
            if words in line:
                return
        self.fail(f"the process ended without saying {words!r}")

    def rehearse(self, *options, status=0):
        rehearsal = self.start("rehearse", self.scenario, "--json", *options)
        return self.finish(rehearsal, status)

    def assert_delivered(self, result, nodes=1):
        self.assertEqual(result["outcome"], "success")
        self.assertEqual(result["delivered_sha256"], [MESSAGE_HASH] * nodes)
