# SPDX-License-Identifier: GPL-3.0-or-later
"""IQ recordings as interference, and raw captures in `replay`."""

import hashlib
import json
import tarfile

import numpy as np
from gnuradio import gr_unittest
from program import ProgramTest
from scipy import signal, special

RATE, SLOT, SYMBOL_RATE, FLOOR = 3_125_000, 7680, 195_312.5, 1e-7
CENTRES = np.array([-5.5, -4, -2.5, -1, 1, 2.5, 4, 5.5]) * SYMBOL_RATE


def packets(rate, seconds=0.03):
    """Bursts of noise, each in a band of its own and at its own level."""
    chance = np.random.default_rng(3)
    samples = np.zeros(round(rate * seconds), complex)
    for start in np.arange(0, seconds - 0.003, 0.004):
        size = round(rate * chance.uniform(0.0005, 0.003))
        spectrum = chance.standard_normal(2 * size).view(complex)
        spectrum *= abs(np.fft.fftfreq(size, 1 / rate) - chance.uniform(-8e5, 2e5)) < 4e5
        burst = np.fft.ifft(spectrum) * signal.windows.tukey(size, 0.2)
        level = chance.uniform(.03, .2)
        samples[round(start * rate):][:size] = burst / burst.std() * level
    return samples


def as_integers(samples, dtype, scale, offset=0):
    return np.round(samples.view(float) * scale + offset).astype(dtype).tobytes()


def cells_above_threshold(samples, slots):
    """By one periodogram a slot, under the raised cosine of the matched filter."""
    edge = abs(np.fft.fftfreq(SLOT, 1 / RATE) - CENTRES[:, None]) / SYMBOL_RATE
    response = np.cos(np.pi / 2 * np.clip((edge - 0.325) / 0.35, 0, 1)) ** 2
    spectra = abs(np.fft.fft(np.resize(samples, (slots, SLOT))) / SLOT) ** 2
    threshold = special.gammainccinv(468, 1e-9) / 468
    return int(np.sum(spectra @ response.T > (threshold - 1) * FLOOR))


class IqFiles(ProgramTest):
    def write(self, name, data):
        (self.folder / name).write_bytes(data)

    def write_sigmf(self, name, data, datatype, rate, captures=()):
        self.write(f"{name}.sigmf-data", data)
        self.write(f"{name}.sigmf-meta", json.dumps({
            "global": {"core:datatype": datatype, "core:sample_rate": rate},
            "captures": list(captures)}).encode())


class Interference(IqFiles):
    def arguments(self, name, **keys):
        return ["loopback", "--nodes", 4, f"--set=jammer.file={name}",
                *(f"--set=jammer.{key}={value}" for key, value in keys.items())]

    def test_the_measured_energy_is_an_independent_count(self):
        samples = packets(20e6)
        self.write("band.ci16", as_integers(samples, "<i2", 32768))
        result = self.result(*self.arguments("band.ci16", sample_rate="20M", gain_db=-30,
                                             duty=0.5))
        self.assertEqual((result["outcome"], result["jammer_cost_measured"]),
                         ("success", True))
        played = np.pad(signal.resample_poly(samples, 5, 32), (0, round(0.03 * RATE)))
        expected = cells_above_threshold(played * 10 ** -1.5, result["slots"])
        self.assertGreater(expected, result["slots"] / 2)
        self.assertAlmostEqual(result["jammer_cost"] / expected, 1, delta=0.05)
        quiet = self.result("loopback", "--nodes", 4)
        self.assertGreater(sum(node["noise"] for node in result["per_node"]),
                           1.2 * sum(node["noise"] for node in quiet["per_node"]))

    def test_every_format_gives_the_same_cells_at_any_scale(self):
        samples = packets(2.048e6)
        self.write("a.cf32", (1000 * samples).astype("<c8").tobytes())
        self.write("b.cu8", as_integers(samples, "u1", 128, 128))
        self.write("c.bin", as_integers(samples, "<i2", 32768))
        data = as_integers(samples, ">i2", 32768)
        with_headers = b"head" + data[:4000] + b"x" + data[4000:]
        self.write_sigmf("d", with_headers, "ci16_be", 2.048e6, [
            {"core:sample_start": 0, "core:header_bytes": 4},
            {"core:sample_start": 1000, "core:header_bytes": 1}])
        with tarfile.open(self.folder / "e.sigmf", "w") as archive:
            for ending in ("meta", "data"):
                archive.add(self.folder / f"d.sigmf-{ending}", f"e/e.sigmf-{ending}")
        raw = {"sample_rate": 2.048e6}
        costs = [self.result(*self.arguments(name, power_db=-10, **keys),
                             "--max-slots", 200, status=1)["jammer_cost"]
                 for name, keys in (("a.cf32", raw), ("b.cu8", raw),
                                    ("c.bin", {**raw, "datatype": "sc16"}), ("d", {}),
                                    ("d.sigmf-meta", {}), ("e.sigmf", {}))]
        self.assertGreater(costs[0], 100)
        np.testing.assert_allclose(costs, costs[0], rtol=0.02)

    def write_tone(self):
        """On channel 0, the only one of a pair."""
        tone = np.exp(2j * np.pi * CENTRES[0] / RATE * np.arange(SLOT))
        self.write("tone.cf32", tone.astype("<c8").tobytes())
        return [*self.arguments("tone.cf32", sample_rate=RATE), "--nodes", 2]

    def test_a_budget_ends_it_and_trials_share_it(self):
        for result in self.results(*self.write_tone(), "--budget", 150, "--trials", 3):
            self.assertEqual(result["jammer_cost"], 150)
            self.assertGreater(result["last_informed_slot"], 150)

    def test_a_run_that_it_would_keep_awake_for_ever_says_so(self):
        process = self.start(*self.write_tone())
        self.assertIn("never hears silence", process.stderr.readline())

    def test_refusals(self):
        self.write("a.cf32", np.ones(100, "<c8").tobytes())
        self.write("nan.cf32", np.full(100, np.nan, "<c8").tobytes())
        self.write("zeros.cf32", bytes(800))
        self.write("empty.cu8", b"")
        self.write("a.bin", bytes(800))
        self.write_sigmf("s", bytes(800), "cf32_le", 1e6)
        with open(self.folder / "long.cu8", "wb") as sparse:
            sparse.truncate(1 << 31)
        rate = {"sample_rate": RATE}
        for cause, name, keys in (
                ("give jammer.sample_rate", "a.cf32", {}),
                ("give jammer.datatype", "a.bin", rate),
                ("not complex", "a.bin", {**rate, "datatype": "rf32_le"}),
                ("not finite", "nan.cf32", rate), ("no power", "zeros.cf32", rate),
                ("no samples", "empty.cu8", rate), ("cannot read", "none.cu8", rate),
                ("the limit is", "long.cu8", rate),
                ("256 times", "a.cf32", {"sample_rate": 1e3}),
                ("contradicts jammer.sample_rate", "s", rate),
                ("contradicts jammer.datatype", "s", {"datatype": "cu8"}),
                ("jammer.power_db", "s", {"threshold_db": -60})):
            with self.subTest(cause):
                self.assert_refused(cause, *self.arguments(name, **keys))
        for command in (["sim"], ["schedule", "--level", "loopback"]):
            self.assert_refused("IQ recording", *command, "--set", "jammer.file=s")


class RawReplay(IqFiles):
    def record(self, *arguments):
        """A capture that begins inside a slot, and the frames of its whole slots."""
        self.epicast("loopback", "--nodes", 3, "--record", "run",
                     "--record-slots", "5:90", "--message", "Meet at dawn", *arguments)
        samples = np.fromfile(self.folder / "run.sigmf-data", "<c8")
        return samples[3000:], [frame for frame in self.results("replay", "run")
                                if frame["slot"] > 5]

    def assert_frames(self, expected, *arguments):
        def cells(frames):
            return sorted((each["slot"], each["channel"], each["sha256"])
                          for each in frames)

        found = self.results("replay", *arguments)
        self.assertLessEqual(set(cells(expected)), set(cells(found)))
        self.assertEqual({each["sha256"] for each in found},
                         {hashlib.sha256(b"Meet at dawn").hexdigest()})
        return found

    def test_the_search_finds_what_the_slotted_receiver_heard(self):
        samples, expected = self.record("--set", "radio.frame_version=2")
        self.assertGreater(len(expected), 20)
        self.write("plain.cf32", samples.tobytes())
        found = self.assert_frames(expected, "plain.cf32")
        self.assertEqual({each["sender"] for each in found}, {0, 1, 2})

        faster = signal.resample_poly(samples.astype(complex), 8, 5)
        self.write("faster.dat", as_integers(faster, "<i2", 1e6))
        again = self.assert_frames(expected, "faster.dat", "--sample-rate", "5M",
                                   "--datatype", "ci16")
        self.assertAlmostEqual(again[0]["time_s"], found[0]["time_s"], delta=1e-6)
        self.write_sigmf("theirs", as_integers(faster, "<i2", 1e6), "ci16_le", 5e6)
        self.assert_frames(expected, "theirs")

    def test_a_key_and_a_scenario_are_taken(self):
        self.epicast("keygen", "net.key")
        keys = ["--seed", 7, "--channels", 4, "--set", "radio.payload_bytes=64"]
        samples, expected = self.record("--set", "radio.frame_version=2", "--set",
                                        "usrp.key_file=net.key", *keys)
        self.write("plain.cf32", samples.tobytes())
        self.assert_frames(expected, "plain.cf32", "--key", "net.key", *keys)
        self.assertIn("none decodes", self.epicast("replay", "plain.cf32", *keys).stderr)
        self.assert_refused("its own scenario", "replay", "run", *keys)

    def test_a_capture_with_nothing_to_find_says_why(self):
        self.write("old.cf32", self.record()[0].tobytes())
        self.assertIn("frame_version 2", self.epicast("replay", "old.cf32").stderr)
        self.write("quiet.cf32", bytes(80_000))
        self.assertIn("no burst", self.epicast("replay", "quiet.cf32").stderr)


if __name__ == "__main__":
    gr_unittest.main()
