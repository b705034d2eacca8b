# SPDX-License-Identifier: GPL-3.0-or-later
"""Series of superframes on virtual USRPs."""

import hashlib
import json
import random
import signal
import subprocess

from gnuradio import gr_unittest
from program import PROGRAM, bare_environment
from virtual_air import FREQUENCY, AirTest

SCENARIO = f"""
network.nodes = 4
network.sources = [0, 1, 3]
protocol.algorithm = "confirmed"
radio.channels = 2
radio.sample_rate = 781250
radio.guard_us = 250
usrp.frequency_hz = {FREQUENCY}
usrp.silence_timeout_s = 120
"""


class Series(AirTest):
    def setUp(self):
        super().setUp()
        self.scenario.write_text(SCENARIO)

    def start_shell(self, index, *options):
        """A node whose standard input and output are a user's."""
        command = self.node_command(index, "--superframes", 0, *options)
        command.remove("--json")
        process = subprocess.Popen(
            [PROGRAM, *map(str, command)], cwd=self.folder, env=bare_environment(),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8", bufsize=1)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def test_a_list_gets_through_late_bursts_and_overflows(self):
        chance = random.Random(2)
        messages = [chance.randbytes(size) for size in (4096, 1, 700, 64, 1500, 65)]
        (self.folder / "list").mkdir()
        for index, message in enumerate(messages):
            (self.folder / "list" / str(index)).write_bytes(message)
        results = self.results("rehearse", self.scenario, "--messages", "list",
                               "--fault", "late=0.02", "--fault", "overflows=1")
        sent = [result for result in results
                if (result["message"] or {}).get("confirmed")]
        sent.sort(key=lambda result: (result["message"]["sequence"], result["source"]))
        self.assertEqual([result["delivered_sha256"] for result in sent],
                         [[hashlib.sha256(each).hexdigest()] * 4 for each in messages])
        for fault in ("late_bursts", "overflows"):
            self.assertGreater(sum(result["radio"][fault] for result in results), 20)

    def test_nodes_that_are_killed_rejoin_and_the_others_lose_nothing(self):
        self.start_air(radios=4)
        options = ("--sources", 0, "--set", "radio.payload_bytes=16",
                   "--set", "radio.message_bytes=40")
        source, first, second, victim = (
            self.start_shell(index, *options, "--out", f"{index}.json")
            for index in range(4))

        def say(line, *listeners):
            source.stdin.write(line + "\r\n")
            for listener in listeners:
                self.assertEqual(listener.stdout.readline(), line + "\n")

        say("one", first, second, victim)
        victim.kill()
        source.stdin.write("\n" + "x" * 41 + "\n")
        self.wait_for_message(source, "line 3 is not sent")
        say("while it is away, in three fragments", first, second)
        victim = self.start_shell(3, *options, "--save-messages", "saved")
        self.wait_for_message(victim, "none")
        say("three é", first, second, victim)

        # The same text, first in a new life's queue, is no repeat.
        source.kill()
        source.wait()
        source = self.start_shell(0, *options)
        say("three é", first, second, victim)
        say("five", first, second, victim)

        for node in (first, second, victim):
            node.send_signal(signal.SIGINT)
            self.assertEqual(node.communicate(timeout=60)[0], "")
        saved = sorted(self.folder.glob("saved/*"))
        self.assertEqual([path.read_text() for path in saved],
                         ["three é", "three é", "five"])
        self.epicast("report", "1.json", "2.json", "0.json", "--out", "report",
                     "--figures", "svg")
        self.assertIn("A series over the air",
                      (self.folder / "report/report.html").read_text())

    def test_standard_input_may_be_saved_by_windows(self):
        self.start_air(radios=2)
        options = ("--nodes", 2, "--sources", 0)
        source, relay = (self.start_shell(index, *options) for index in range(2))
        source.stdin.buffer.write("café\r\n\r\nno line end".encode("utf-16"))
        source.stdin.close()
        self.assertEqual([relay.stdout.readline() for _ in range(2)],
                         ["café\n", "no line end\n"])

    def test_the_jammer_spends_her_budget_anew_in_each_superframe(self):
        self.scenario.write_text(SCENARIO + "jammer.budget = 300\nsuperframe.count = 3\n")
        self.start_air(radios=1)
        jammer = self.start_jammer()
        reports = map(json.loads, jammer.communicate(timeout=600)[0].splitlines())
        self.assertEqual([(each["superframe"], each["jammer_cost"]) for each in reports],
                         [(0, 300), (1, 300), (2, 300)])
        self.assertEqual(self.stop_air()["jammer"]["bursts"], 3 * 300 / 2)

    def test_the_papers_algorithms_give_a_sample_in_each_superframe(self):
        results = self.results("rehearse", self.scenario, "--algorithm", "multicast",
                               "--superframes", 3, "--budget", 200)
        self.assertEqual([(result["source"], result["informed"], result["jammer_cost"])
                          for result in results], [(0, 4, 200), (1, 4, 200), (3, 4, 200)])


if __name__ == "__main__":
    gr_unittest.main()
