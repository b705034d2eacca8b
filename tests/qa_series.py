# SPDX-License-Identifier: GPL-3.0-or-later
"""Series of superframes and long messages, through the program."""

import hashlib
import json
import random
import signal

from gnuradio import gr_unittest
from program import ProgramTest
from virtual_air import read_process, sets

CONFIRMED = ("--algorithm", "confirmed")
SMALL = ("--nodes", 2, *CONFIRMED, "--channels", 1, *sets({"radio.sample_rate": 781250}))


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def resident_kib(process):
    status = read_process(process.pid, "status")
    return int(status.partition("VmRSS:")[2].split()[0])


class Series(ProgramTest):
    def test_1500_bytes_are_delivered_and_confirmed_within_10_s(self):
        message = random.Random(1).randbytes(1500)
        (self.folder / "long").write_bytes(message)
        for nodes in (4, 16):
            for result in self.results("loopback", "--nodes", nodes, *CONFIRMED,
                                       "--message-file", "long", "--superframes", 2,
                                       "--set", "radio.message_bytes=4096"):
                self.assertEqual(result["delivered_sha256"], [sha256(message)] * nodes)
                self.assertTrue(result["message"]["confirmed"])
                self.assertLess(result["slots"] * result["slot_seconds"], 10)

    def test_a_list_reads_the_same_in_any_encoding(self):
        lines = ["één", "=1+1", "two, three"]
        for encoding, end in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")):
            (self.folder / "list").write_bytes((end + end.join(lines)).encode(encoding))
            results = self.results("loopback", *SMALL, "--messages", "list",
                                   "--sources", "1,0")
            self.assertEqual(
                [(result["source"], *result["delivered_sha256"]) for result in results],
                [(source, *[sha256(line.encode())] * 2)
                 for source, line in zip((1, 0, 1), lines)])

    def test_a_list_that_does_not_get_through_is_a_failure(self):
        (self.folder / "list").write_text("one\ntwo\nthree\n")
        run = self.epicast("loopback", *SMALL, "--messages", "list", "--superframes", 2,
                           status=1)
        self.assertIn("Messages sent: 2 of 3", run.stdout)
        run = self.epicast("loopback", "--nodes", 3, "--messages", "list",
                           "--set", "channel.snr_db=-20", status=1)
        self.assertRegex(" ".join(run.stdout.split()),
                         "3 did not reach every node.* Goodput: 0 bit/s")

    def test_what_cannot_be_sent_is_refused_with_the_way_out(self):
        (self.folder / "long").write_bytes(bytes(300))
        (self.folder / "huge").write_text("ok\n" + "x" * 4097)
        (self.folder / "blank").write_text("\n\n")
        for cause, *arguments in (
                ("--algorithm confirmed takes up to 4096", "--message-file", "long"),
                ("only --algorithm confirmed", "--set", "radio.message_bytes=300"),
                ("huge:2 has 4097 bytes", *CONFIRMED, "--messages", "huge"),
                ("holds no message", "--messages", "blank"),
                ("raise radio.payload_bytes", *CONFIRMED, "--message-file", "long",
                 "--set", "radio.payload_bytes=2"),
                ("there is no node 9", "--sources", "0,9"),
                ("radio.frame_version 2", "--superframes", 2,
                 "--set", "radio.frame_version=1"),
                ("stay free", "--superframes", 2,
                 *sets({"superframe.slots": 4, "protocol.lookahead": 4})),
                ("endless", "--superframes", 0, "--trials", 2)):
            with self.subTest(cause):
                self.assert_refused(cause, "loopback", *arguments)
        self.assert_refused("set radio.message_bytes = 320 on every radio", "node",
                            "--device", "type=epicast_virtual", "--frequency", "2.45G",
                            "--start-time", 1, *CONFIRMED, "--message-file", "long")

    def test_memory_is_flat_over_10000_superframes_and_ctrl_c_ends_them(self):
        # Short ones, each with fragments, jamming and a repeat of its message.
        process = self.start(
            "loopback", *SMALL, "--superframes", 0, "--sources", "0,1", "--json",
            "--threads", 1, "--budget", 2, *sets({
                "superframe.slots": 12, "radio.payload_bytes": 8,
                "message.text": "x" * 9}))
        resident = {}
        for count, _ in zip(range(10_001), process.stdout):
            if count in (1000, 10_000):
                resident[count] = resident_kib(process)
        self.assertLess(resident[10_000] - resident[1000], 256)
        process.send_signal(signal.SIGINT)
        last = json.loads(process.stdout.read().splitlines()[-1])
        self.assertGreater(last["superframe"], 10_000)

    def test_longer_superframes_lower_the_idle_duty_cycle_as_planned(self):
        for slots in (346, 1730):
            options = (*SMALL, "--superframes", 2, "--message", "",
                       "--set", f"superframe.slots={slots}")
            measured = self.results("loopback", *options)[1]["mean_node_cost"] / slots
            self.assertAlmostEqual(measured, 173 / slots)
            self.assertAlmostEqual(self.result("plan", *options)["idle_duty_cycle"],
                                   measured)

    def test_an_exported_schedule_gives_the_same_series(self):
        options = ("--nodes", 4, "--superframes", 3, "--set", "superframe.slots=2000")
        jammer = ("--jammer", "random", "--budget", 300)
        self.epicast("schedule", *options, *jammer, "--out", "cells.csv")
        played, replayed = (
            [result["per_node"] for result in self.results("sim", *options, *more,
                                                           "--per-node")]
            for more in (jammer, ("--set", "jammer.file=cells.csv")))
        self.assertEqual(played, replayed)

    def test_the_report_shows_a_series_from_results_or_a_trace(self):
        run = self.epicast("loopback", *SMALL, "--superframes", 5, "--json",
                           "--trace", "trace.jsonl")
        (self.folder / "series.jsonl").write_text(run.stdout)
        for name in ("series", "trace"):
            self.epicast("report", f"{name}.jsonl", "--figures", "svg")
            page = (self.folder / f"{name}-report/report.html").read_text()
            self.assertIn("Superframe by superframe", page)
            self.assertIn("#4, 17 B, confirmed", page)
        self.assertIn("channel-map", page)


if __name__ == "__main__":
    gr_unittest.main()
