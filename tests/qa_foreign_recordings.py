# SPDX-License-Identifier: GPL-3.0-or-later
"""A recording replays the same after other tools have saved it in their ways."""

import json
import shutil
import tarfile

import numpy as np
from gnuradio import gr_unittest
from program import ProgramTest
from scipy.signal import resample_poly


class ForeignRecordings(ProgramTest):
    def setUp(self):
        super().setUp()
        self.epicast("loopback", "--nodes", 4, "--budget", 60, "--record", "run",
                     "--record-slots", "20:80", "--set", "channel.headroom_db=20")
        self.meta = json.loads((self.folder / "run.sigmf-meta").read_text())
        self.samples = np.fromfile(self.folder / "run.sigmf-data", np.complex64)
        self.frames = self.frames_in("run")
        self.assertGreater(len(self.frames), 10)

    def frames_in(self, name):
        return [(row["slot"], row["channel"], row["sha256"])
                for row in self.results("replay", name)]

    def save(self, data, **fields):
        self.meta["global"] |= {f"core:{name}": value for name, value in fields.items()}
        (self.folder / "new.sigmf-meta").write_text(json.dumps(self.meta))
        (self.folder / fields.get("dataset", "new.sigmf-data")).write_bytes(data)

    def test_every_complex_datatype(self):
        parts = self.samples.view(np.float32)
        for datatype, dtype, scale, offset in (
                ("ci16_le", "<i2", 2**15, 0), ("ci16_be", ">i2", 2**15, 0),
                ("ci32_le", "<i4", 2**31, 0), ("cu16_le", "<u2", 2**15, 2**15),
                ("ci8", "i1", 2**7, 0), ("cu8", "u1", 2**7, 2**7),
                ("cf32_be", ">f4", 1, 0), ("cf64_le", "<f8", 1, 0)):
            values = parts.astype(float) * scale + offset
            if scale > 1:
                values = np.round(values).clip(offset - scale, offset + scale - 1)
            self.save(values.astype(dtype).tobytes(), datatype=datatype)
            self.assertEqual(self.frames_in("new"), self.frames, datatype)
        self.save(parts.tobytes(), datatype="rf32_le")
        self.assert_refused("rf32_le", "replay", "new")

    def test_bytes_around_the_samples_of_a_file_of_any_name(self):
        self.meta["captures"][0] |= {"core:header_bytes": 4096, "core:sample_start": 1007}
        self.save(b"\xff" * 4096 + bytes(56) + self.samples.tobytes() + b"end",
                  dataset="capture.bin", trailing_bytes=3, offset=1000)
        self.assertEqual(self.frames_in("new"), self.frames)
        self.assertEqual(self.epicast("replay", "new").stderr, "")

    def test_bytes_that_the_metadata_leaves_out_are_warned_of(self):
        self.save(bytes(4096) + self.samples.tobytes())
        self.assertIn("4,096 bytes more", self.epicast("replay", "new").stderr)

    def test_another_rate_is_refused_by_name(self):
        self.save(resample_poly(self.samples, 2, 1).astype(np.complex64).tobytes(),
                  sample_rate=6.25e6)
        self.assert_refused("core:sample_rate is 6250000", "replay", "new")

    def test_archives(self):
        for name, mode in (("a.sigmf", "w"), ("b.sigmf.gz", "w:gz")):
            with tarfile.open(self.folder / name, mode) as archive:
                for part in ("data", "meta"):
                    archive.add(self.folder / f"run.sigmf-{part}", f"x/x.sigmf-{part}")
            self.assertEqual(self.frames_in(name), self.frames)
        self.assertEqual(self.frames_in("a"), self.frames)

        shutil.copy(self.folder / "a.sigmf", self.folder / "two.sigmf")
        with tarfile.open(self.folder / "two.sigmf", "a") as archive:
            archive.add(self.folder / "run.sigmf-meta", "y/y.sigmf-meta")
        self.assert_refused("several recordings", "replay", "two.sigmf")
        with open(self.folder / "a.sigmf", "r+b") as archive:
            archive.truncate(10_000)
        self.assert_refused("cannot read the archive", "replay", "a.sigmf")


if __name__ == "__main__":
    gr_unittest.main()
