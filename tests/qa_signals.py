# SPDX-License-Identifier: GPL-3.0-or-later
"""SIGINT, SIGTERM and SIGHUP end each command cleanly, and what it has is kept."""

import itertools
import json
import signal
import subprocess

from gnuradio import gr_unittest
from program import PROGRAM, bare_environment
from virtual_air import (
    EPOCH, MESSAGE, AirTest, children_of, is_streaming, poll, read_process, sets)

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
ENDLESS = ("--algorithm", "core", "--nodes", 2, "--budget", "1e9")


def handles(pid, number):
    """Whether the process catches the signal, or holds it back until it can."""
    status = read_process(pid, "status")
    caught, blocked = (int(status.split(name)[1].split()[0], 16)
                       for name in ("SigCgt:", "SigBlk:"))
    # Starting a thread blocks every signal for a moment.
    return caught >> (number - 1) & 1 or blocked == sum(1 << n - 1 for n in SIGNALS)


class Simulations(AirTest):
    def stop(self, process, number):
        poll(lambda: handles(process.pid, number))
        process.send_signal(number)
        output, errors = process.communicate(timeout=600)
        self.assertEqual(process.returncode, 1, errors)
        self.assertNotIn("Traceback", errors)
        self.assertEqual(list(self.folder.glob("**/*.part")), [])
        return output

    def test_a_run_keeps_its_result_and_its_trace(self):
        for command, number in itertools.product(("sim", "loopback"), SIGNALS):
            with self.subTest(command, signal=number):
                run = self.start(command, *ENDLESS, "--json", "--trace", "trace")
                self.assertEqual(json.loads(self.stop(run, number))["outcome"],
                                 "interrupted")
                last = (self.folder / "trace").read_text().splitlines()[-1]
                self.assertEqual(json.loads(last)["result"]["outcome"], "interrupted")

    def test_a_recording_is_complete_once_its_range_ends(self):
        run = self.start("loopback", *ENDLESS, "--record", "run",
                         "--record-slots", "5:25")
        poll((self.folder / "run.sigmf-meta").exists)
        self.assertIsNone(run.poll())
        run.kill()
        # The jammer holds the pair's one channel in each of the 20 slots.
        heard = self.results("replay", "run", "--noise")
        self.assertEqual([row["slot"] for row in heard], list(range(5, 25)))

    def test_files_are_kept_when_the_terminal_has_gone(self):
        run = self.start("loopback", *ENDLESS, "--record", "run",
                         "--record-slots", "0:1e5")
        poll(lambda: any(part.stat().st_size for part in self.folder.glob("*.part")))
        run.stdout.close()
        run.stderr.close()
        run.send_signal(signal.SIGHUP)
        self.assertEqual(run.wait(timeout=600), 1)
        self.assertTrue(self.results("replay", "run", "--noise"))

    def test_nohup_is_obeyed(self):
        with subprocess.Popen(["nohup", PROGRAM, "sim", *map(str, ENDLESS)],
                              env=bare_environment(), stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE) as run:
            self.addCleanup(run.kill)
            poll(lambda: handles(run.pid, signal.SIGTERM)
                 and not handles(run.pid, signal.SIGHUP))
            ignored = read_process(run.pid, "status").split("SigIgn:")[1].split()[0]
            run.terminate()
            self.assertIn(b"interrupted", run.communicate(timeout=600)[0])
        self.assertEqual(int(ignored, 16) & 1, 1)

    def test_a_sweep_stops_while_python_starts_and_while_it_runs(self):
        (self.folder / "long.toml").write_text("[sweep]\ntrials = 1e7\nseed = [1, 2]")
        rows = self.folder / "out/results.jsonl"

        def size():
            return rows.stat().st_size if rows.exists() else 0

        for number, early in itertools.product(SIGNALS, (True, False)):
            with self.subTest(signal=number, early=early):
                before = size()
                sweep = self.start("sweep", "long.toml", "--out", "out")
                poll(lambda: size() > before
                     or early and "_sweep" in read_process(sweep.pid, "cmdline"))
                self.stop(sweep, number)
        trials = [json.loads(row)["trial"] for row in rows.read_text().splitlines()]
        self.assertEqual(trials, list(range(len(trials))))


class Radios(AirTest):
    def test_fifty_signals_with_bursts_in_flight_bring_no_false_fault(self):
        """The air keeps to real time, so bursts go on leaving after the signal."""
        self.start_air(pacing=("--patience", 100))
        running = ("--start-time", EPOCH, *sets({"protocol.a": 1e6}))
        pulses = ("--jammer", "pulse", "--budget", "1e9", *sets({"jammer.period": 4}))
        for turn in range(25):
            jammer = self.start_jammer(*running, *pulses, "--out", "jam.json")
            poll(lambda: is_streaming(jammer.pid))
            node = self.start_node(0, *running, "--out", "node.json")
            # She joins sooner than a node, so this relay's message shows both on air.
            witness = self.start_node(1, *running, "--save-message", "heard.txt")
            poll((self.folder / "heard.txt").exists)
            self.assert_stops(jammer, SIGNALS[turn % 3], "jam.json")
            self.assert_stops(node, SIGNALS[(turn + 1) % 3], "node.json")
            (self.folder / "heard.txt").unlink()
            witness.kill()
            witness.wait()
        self.assertGreater(self.stop_air()["jammer"]["bursts"], 25)

    def assert_stops(self, radio, number, file):
        radio.send_signal(number)
        result = self.finish(radio, status=1)
        self.assertNotIn("lost contact", result.pop("messages"))
        self.assertEqual(result["outcome"], "interrupted")
        self.assertEqual(json.loads((self.folder / file).read_text()), result)
        (self.folder / file).unlink()

    def test_a_node_keeps_its_message_and_recording_when_ssh_drops(self):
        self.start_air(radios=2, pacing=("--patience", 100))
        long = ("--start-time", EPOCH + 1, *sets({"protocol.a": 1e6}))
        self.start_node(0, *long)
        relay = self.start_node(1, *long, "--out", "1.json",
                                "--save-message", "heard.txt",
                                "--record", "band", "--record-slots", "0:1e5")
        self.wait_for_message(relay, "received the message")
        relay.stdout.close()
        relay.stderr.close()
        relay.send_signal(signal.SIGHUP)
        self.assertEqual(relay.wait(timeout=600), 1)
        self.assertEqual((self.folder / "heard.txt").read_text(), MESSAGE)
        self.assertEqual(json.loads((self.folder / "1.json").read_text())["informed"], 1)
        self.assertTrue(self.results("replay", "band"))

    def test_a_rehearsal_is_interrupted_and_no_radio_is_blamed(self):
        for number in SIGNALS:
            rehearsal = self.start("rehearse", self.scenario, "--json", "--speed", 1,
                                   *sets({"protocol.a": 1e6}))
            poll(lambda: len(children_of(rehearsal.pid)) == 2)
            poll(lambda: all(map(is_streaming, children_of(rehearsal.pid))))
            rehearsal.send_signal(number)
            result = self.finish(rehearsal, status=1)
            self.assertEqual((result["outcome"], result["messages"]), ("interrupted", ""))


if __name__ == "__main__":
    gr_unittest.main()
