# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF recordings of a loopback run, and their replay."""

import hashlib
import json
import shutil
from collections import Counter

import numpy as np
from gnuradio import gr_unittest
from program import SOURCE, ProgramTest

RUN = ("loopback", "--nodes", 4, "--budget", 61,
       "--message", "recorded", "--max-slots", 150)


class Recordings(ProgramTest):
    def record(self, *options):
        self.epicast(*RUN, "--record", "run", "--record-slots",
                     "20:120", *options, status=1)
        return json.loads((self.folder / "run.sigmf-meta").read_text())

    def test_replay_finds_every_frame_that_was_alone_and_not_jammed(self):
        self.record("--trace", "trace", "--trial", 3)
        lines = (self.folder / "trace").read_text().splitlines()
        events = [json.loads(line) for line in lines[1:-1]]
        sent = Counter((e["slot"], e["channel"])
                       for e in events if e["event"] == "send_message")
        jammed = {(e["slot"], c)
                  for e in events if e["event"] == "jam" for c in e["channels"]}
        busy = {cell for cell in sent.keys() | jammed if 20 <= cell[0] < 120}
        alone = {cell for cell in busy - jammed if sent[cell] == 1}

        heard = {(row["slot"], row["channel"]): row
                 for row in self.results("replay", "run", "--noise")}
        frames = {cell for cell, row in heard.items() if row["heard"] == "message"}
        self.assertGreater(len(alone), 20)
        self.assertEqual((heard.keys(), frames), (busy, alone))
        self.assertEqual({heard[cell]["sha256"] for cell in frames},
                         {hashlib.sha256(b"recorded").hexdigest()})

    def test_annotations_are_in_order_and_lie_on_their_energy(self):
        meta = self.record()
        samples = np.fromfile(self.folder / "run.sigmf-data", np.complex64)
        notes = meta["annotations"]
        starts = [note["core:sample_start"] for note in notes]
        self.assertEqual(starts, sorted(starts))
        # Two channels a slot, so slots 20 to 29 and half of slot 30.
        self.assertEqual([note["core:label"] for note in notes].count("jam"), 21)
        for note in notes:
            burst = samples[note["core:sample_start"]:][:note["core:sample_count"]]
            power = np.abs(np.fft.fft(burst)) ** 2
            hz = np.fft.fftfreq(len(burst), 1 / meta["global"]["core:sample_rate"])
            low, high = note["core:freq_lower_edge"], note["core:freq_upper_edge"]
            inside = (hz > low) & (hz < high)
            self.assertGreater(power[inside].mean(), 30 * np.median(power))

    def test_a_range_past_the_end_holds_the_slots_that_were_run(self):
        self.epicast(*RUN, "--record", "run", "--record-slots", "140:999", status=1)
        (capture,) = json.loads((self.folder / "run.sigmf-meta").read_text())["captures"]
        self.assertEqual(
            (capture["epicast:first_slot"],
             capture["epicast:slots"]),
            (140, 10))

    def test_a_recording_outlives_the_files_that_its_scenario_named(self):
        (self.folder / "text").write_text("from a file")
        self.epicast("loopback", "--nodes", 2, "--message-file", "text",
                     "--record", "run", "--record-slots", "0:30")
        (self.folder / "text").unlink()
        self.assertIn("from a file", self.epicast("replay", "run.sigmf-meta").stdout)

    def test_a_full_disk_loses_the_recording_but_not_the_result(self):
        (self.folder / "run.sigmf-data").symlink_to("/dev/full")
        run = self.epicast("loopback", "--nodes", 2, "--record",
                           "run", "--json", status=3)
        self.assertEqual(json.loads(run.stdout)["outcome"], "success")
        self.assertIn("No space", run.stderr)

    def test_bad_requests_and_files_are_refused(self):
        self.assert_refused("range", *RUN, "--record", "run", "--record-slots", "9:3")
        self.assert_refused("at most", *RUN, "--record", "run", "--record-slots", "0:1e9")
        self.assert_refused("--record NAME", *RUN, "--record-slots", "0:5")
        self.assert_refused("missing", "replay", "missing")

        meta = self.record()
        with open(self.folder / "run.sigmf-data", "r+b") as data:
            data.truncate(100_000)
        self.assert_refused("cut short", "replay", "run")
        meta["global"]["epicast:format"] = 2
        for cause, text in (("later release", json.dumps(meta)), ("deeply", "[" * 10**6),
                            ("no core:datatype", '{"global": {}}'), ("parse", "{")):
            (self.folder / "run.sigmf-meta").write_text(text)
            self.assert_refused(cause, "replay", "run")

    def test_a_recording_in_format_1_still_replays(self):
        for path in (SOURCE / "tests/fixtures").glob("recording_v1.*"):
            shutil.copy(path, self.folder)
        meta = json.loads((self.folder / "recording_v1.sigmf-meta").read_text())
        ((note,), (row,)) = meta["annotations"], self.results("replay", "recording_v1")
        self.assertEqual((row["slot"], row["channel"]),
                         (note["epicast:slot"], note["epicast:channel"]))
        self.assertEqual(row["sha256"], hashlib.sha256(b"format 1").hexdigest())


if __name__ == "__main__":
    gr_unittest.main()
