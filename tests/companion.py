# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles and runs GRC flowgraphs against the build tree."""

import subprocess
import sys

from program import BUILD, SOURCE, bare_environment


def environment(home):
    """GRC writes its caches under HOME, so it gets a scratch one."""
    return {**bare_environment(), "HOME": str(home), "PYTHONPATH": str(BUILD / "python"),
            "GRC_BLOCKS_PATH": str(SOURCE / "grc"), "QT_QPA_PLATFORM": "offscreen"}


def grcc(folder, *flowgraphs):
    return subprocess.run(["grcc", "-o", folder, *flowgraphs], env=environment(folder),
                          capture_output=True, text=True, timeout=600)


def run_python(folder, *arguments):
    return subprocess.run(
        [sys.executable, *arguments],
        env=environment(folder),
        cwd=folder, capture_output=True, text=True, timeout=600)
