# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast sweep --scheduler`, on a Dask scheduler and two workers on loopback."""

import json
import signal
import subprocess
import sys

import distributed
import program
from gnuradio import gr_unittest
from sweeping import SMALL, SweepTest, wait_until

LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard",
                 "--dashboard-address", "127.0.0.1:0"]


class ClusterTest(SweepTest):
    def dask(self, role, *options):
        """Started with no PYTHONPATH, as by a user who has not installed the module."""
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK_ONLY]
        process = subprocess.Popen(
            [*command, *options], cwd=self.folder, stderr=subprocess.DEVNULL,
            env=program.bare_environment() | {"TMPDIR": str(self.folder)})
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_cluster(self):
        note = self.folder / "scheduler.json"
        self.scheduler = self.dask("scheduler", "--port", "0", "--scheduler-file", note)
        wait_until(lambda: note.exists() and note.read_text().endswith("}"))
        self.address = json.loads(note.read_text())["address"]
        self.workers = [
            self.dask("worker", self.address, "--no-nanny", "--nthreads", "1")
            for _ in range(2)]
        client = distributed.Client(self.address, timeout=300)
        wait_until(lambda: len(client.nthreads()) == 2)
        return client

    def start_sweep(self, out):
        return self.start("sweep", "sweep.toml", "--out", out,
                          "--scheduler", self.address)

    def test_rows_are_the_same_whatever_becomes_of_the_cluster(self):
        self.write(SMALL.replace("trials = 5", "trials = 40"))
        self.sweep("local")
        with self.start_cluster() as client:
            self.sweep("cluster", "--scheduler", self.address)
            self.assertEqual(self.stored("cluster"), self.stored("local"))

            # Frozen workers hold their batches, so one is sure to be lost in mid-sweep.
            for worker in self.workers:
                worker.send_signal(signal.SIGSTOP)
            sweep = self.start_sweep("worker-lost")
            wait_until(lambda: all(client.processing().values()))
            self.workers[0].kill()
            self.workers[1].send_signal(signal.SIGCONT)
            errors = sweep.communicate(timeout=300)[1]
            self.assertEqual(sweep.returncode, 0, errors)
            self.assertEqual(self.stored("worker-lost"), self.stored("local"))

            self.workers[1].send_signal(signal.SIGSTOP)
            sweep = self.start_sweep("scheduler-lost")
            wait_until(lambda: all(client.processing().values()))
        self.scheduler.kill()
        errors = sweep.communicate(timeout=300)[1]
        self.assertEqual(sweep.returncode, 3, errors)
        self.assertIn("lost the Dask scheduler", errors)
        self.sweep("scheduler-lost")
        self.assertEqual(self.stored("scheduler-lost"), self.stored("local"))


if __name__ == "__main__":
    gr_unittest.main()
