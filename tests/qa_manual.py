# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs what the README and getting started show, and follows the manual's links."""

import os
import re
import subprocess
import sys

from gnuradio import gr_unittest
from program import PROGRAM, SOURCE, ProgramTest, bare_environment

BLOCK = re.compile(r"(?:as `(\S+)`[^\n]*\n\n)?```(\w+)\n(.*?)```", re.DOTALL)
LINK = re.compile(r"\]\(([^):#]*)(?:#([^)]*))?\)")
PAGES = [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings}


class Manual(ProgramTest):
    def follow(self, page):
        """Saves the page's files, runs its `sh` and `python` blocks, and counts those."""
        environment = {**bare_environment(), "PYTHONPATH": os.environ["PYTHONPATH"]}
        environment["PATH"] = f"{PROGRAM.parent}:{environment['PATH']}"
        (self.folder / "examples").symlink_to(SOURCE / "examples")
        (self.folder / "build").symlink_to(PROGRAM.parents[1])
        runners = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}
        ran = 0
        for name, language, text in BLOCK.findall((SOURCE / page).read_text()):
            if name:
                (self.folder / name).write_text(text)
            elif language in runners:
                run = subprocess.run([*runners[language], text], cwd=self.folder,
                                     env=environment, capture_output=True, text=True)
                self.assertEqual(run.returncode, 0, text + run.stdout + run.stderr)
                ran += 1
        return ran

    def test_getting_started(self):
        self.assertEqual(self.follow("docs/getting-started.md"), 7)
        self.assertTrue((self.folder / "budget/report.html").exists())

    def test_blocks(self):
        examples = [text for _, language, text in BLOCK.findall(
            (SOURCE / "docs/blocks.md").read_text()) if language == "python"]
        run = subprocess.run([sys.executable, "-c", "".join(examples)], cwd=self.folder,
                             capture_output=True, text=True, timeout=600)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertIn("cfo_hz", run.stdout)

    def test_confirmed(self):
        self.assertEqual(self.follow("docs/confirmed.md"), 1)

    def test_superframes(self):
        self.assertEqual(self.follow("docs/superframes.md"), 1)

    def test_network_time(self):
        self.assertEqual(self.follow("docs/network-time.md"), 1)

    def test_jammers(self):
        self.assertEqual(self.follow("docs/jammers.md"), 3)

    def test_every_port_field_and_tag_is_in_the_reference(self):
        keys = (SOURCE / "lib/blocks/pmt_keys.h").read_text()
        names = re.findall(r'mp\("(\w+)"\)', keys)
        reference = (SOURCE / "docs/ports.md").read_text()
        gr_uhds = names[names.index("event_code"):]
        self.assertEqual([name for name in names if f"`{name}`" not in reference],
                         gr_uhds)

    def test_readme(self):
        self.assertEqual(self.follow("README.md"), 2)
        self.assertIn("Beside the simulator",
                      (self.folder / "rehearsal/report.html").read_text())

    def test_the_demo_prints_what_the_readme_shows(self):
        shown = next(text for _, language, text in BLOCK.findall(PAGES[0].read_text())
                     if language == "text")
        demo = self.epicast("loopback", SOURCE / "examples/scenarios/demo.toml")
        self.assertEqual(demo.stdout, shown)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in LINK.findall(page.read_text()):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors_of(target))

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())


if __name__ == "__main__":
    gr_unittest.main()
