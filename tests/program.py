# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests share: the built program, and a scratch folder for each test."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from gnuradio import gr_unittest

SOURCE = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("EPICAST_BUILD", SOURCE / "build"))
PROGRAM = BUILD / "apps" / "epicast"


def bare_environment():
    """The environment of a user who has set nothing up."""
    return {name: os.environ[name] for name in ("PATH", "HOME") if name in os.environ}


class ProgramTest(gr_unittest.TestCase):
    """Runs `epicast` as a user does, in an empty folder."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def start(self, *arguments):
        process = subprocess.Popen(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, env=bare_environment(),
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8")
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def epicast(self, *arguments, status=0):
        process = self.start(*arguments)
        output, errors = process.communicate(timeout=600)
        self.assertEqual(process.returncode, status, output + errors)
        return subprocess.CompletedProcess(arguments, status, output, errors)

    def results(self, *arguments, status=0):
        output = self.epicast(*arguments, "--json", status=status).stdout
        return [json.loads(line) for line in output.splitlines()]

    def result(self, *arguments, status=0):
        (only,) = self.results(*arguments, status=status)
        return only

    def assert_refused(self, cause, *arguments):
        self.assertIn(cause, self.epicast(*arguments, status=2).stderr)
