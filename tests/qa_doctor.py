# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast doctor`, on the build tree and on installations that are broken on purpose."""

import re
import shutil
import subprocess

from gnuradio import gr_unittest

from program import BUILD, SOURCE, ProgramTest, bare_environment


class Doctor(ProgramTest):
    def install(self):
        # Naming the component keeps the manifest of a real installation as it is.
        subprocess.run(["cmake", "--install", BUILD, "--component", "Unspecified"],
                       check=True, capture_output=True,
                       env={**bare_environment(), "DESTDIR": self.folder})
        (self.program,) = self.folder.glob("**/bin/epicast")
        (self.package,) = self.folder.glob("**/*-packages/gnuradio/epicast")

    def doctor(self, status, **environment):
        run = subprocess.run([self.program, "doctor"], capture_output=True, text=True,
                             env={**bare_environment(), **environment})
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout

    def test_the_build_tree_is_sound_and_no_radio_is_looked_for(self):
        report = self.epicast("doctor").stdout
        self.assertIn("No faults", report)
        self.assertNotIn("radios", report)

    def test_a_radio_that_is_asked_for_and_missing_is_a_fault(self):
        device = f"type=epicast_virtual,air={self.folder.name}"
        run = self.epicast("doctor", "--device", device, status=3)
        self.assertIn("UHD found no USRP", run.stdout)

    def test_following_its_advice_cures_a_prefix_that_nothing_searches(self):
        self.install()
        wrong = self.folder / "python3"
        wrong.write_text("#!/bin/sh\nexit 1\n")
        wrong.chmod(0o755)
        report = self.doctor(0, PATH=self.folder)
        self.assertIn("the wrong Python", report)
        cures = dict(re.findall(r"export (\w+)='([^']+)'", report))
        self.assertEqual(set(cures), {"LD_LIBRARY_PATH", "PYTHONPATH", "GRC_BLOCKS_PATH"})
        self.assertNotIn("export", self.doctor(0, **cures))

    def test_it_names_a_pybind11_mismatch_and_missing_parts(self):
        self.install()
        (self.package / "__init__.py").write_text(
            "raise ImportError('generic_type: type \"node\" referenced unknown base "
            "type \"gr::hier_block2\"')")
        shutil.rmtree(next(self.folder.glob("**/grc/blocks")))
        for library in list(self.folder.glob("**/libgnuradio-epicast.so*")):
            library.unlink()
        report = self.doctor(3)
        self.assertRegex(report, r"FAULT +module .*\n.*versions of pybind11")
        self.assertRegex(report, "FAULT +GRC blocks")
        self.assertRegex(report, "FAULT +library")

    def test_the_man_page_has_every_command(self):
        page = (SOURCE / "docs" / "epicast.1").read_text()
        for name in re.findall(r"^  (\w+)", self.epicast("--help").stdout, re.MULTILINE):
            self.assertRegex(page, rf"\.TP\n\.BI? {name}\b")


if __name__ == "__main__":
    gr_unittest.main()
