# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast report`, read in a real browser."""

import json
import os
import shutil
import statistics
import tempfile
from xml.etree import ElementTree

import program
from gnuradio import gr_unittest
from gnuradio.epicast._report.sources import page_of
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from sweeping import FORMULA, MARKUP, SweepTest, csv_rows

FIXTURES = program.SOURCE / "tests" / "fixtures"


def start_chromium(profile):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run",
                 "disable-background-networking", "disable-component-update",
                 "disable-sync", "disable-dev-shm-usage", f"user-data-dir={profile}"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    driver = Service(shutil.which("chromedriver"))
    return webdriver.Chrome(options=options, service=driver)


class ReportTest(SweepTest):
    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(profile.cleanup)
        cls.browser = start_chromium(profile.name)
        cls.addClassCleanup(cls.browser.quit)

    def report(self, *arguments, figures="svg"):
        """Opens a lone copy of the page, which must be whole, and fit a phone."""
        written = self.epicast("report", *arguments, "--figures", figures).stdout.strip()
        copy = shutil.copy(self.folder / written, self.folder / "alone.html")
        self.browser.get(copy.as_uri())
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False})
        widths = self.browser.execute_script(
            "return [...document.images].map(image => image.naturalWidth)")
        self.assertTrue(widths and all(widths), widths)
        page = self.browser.find_element(By.TAG_NAME, "html")
        self.assertLessEqual(page.get_property("scrollWidth"), 360)
        for width, media in ((360, "screen"), (910, "screen"), (700, "print")):
            self.assert_tables_fit(width, media)
        return page.get_property("innerText")

    def assert_tables_fit(self, width, media):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 700, "deviceScaleFactor": 1, "mobile": False})
        spare = self.browser.execute_script(
            "return [...document.querySelectorAll('.rows')]"
            ".map(box => box.clientWidth - box.scrollWidth)")
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "screen"})
        self.assertEqual(set(spare), {0}, (width, media))

    def facts(self):
        facts = self.browser.find_elements(By.CSS_SELECTOR, "dl div")
        return dict(fact.text.split("\n") for fact in facts)

    def figures(self, folder):
        return {path.name for path in (self.folder / folder / "figures").iterdir()}

    def test_a_stored_sweep_is_drawn_and_summed_up(self):
        shutil.copytree(FIXTURES / "sweep_v1", self.folder / "out")
        text = self.report("out", figures="svg,pdf")
        self.assertIn("Against jammer.budget", text)
        trials = len(self.rows("out")) // 3
        self.assertIn(f"rate is under {100 * (1 - 0.025 ** (1 / trials)):.3g}%", text)
        self.assertEqual(self.figures("out"), {
            f"{measure}-against-jammer-budget.{suffix}"
            for measure in ("cost", "time", "spread")
            for suffix in ("svg", "pdf")})
        cost = self.folder / "out/figures/cost-against-jammer-budget"
        self.assertTrue(cost.with_suffix(".pdf").read_bytes().startswith(b"%PDF"))
        for label in ("MultiCast", "flood", "Paper's bound", "Jammer's budget"):
            self.assertIn(label.lower(), cost.with_suffix(".svg").read_text().lower())

        rows = self.rows("out")
        summary = csv_rows(self.folder / "out/summary.csv")
        self.assertEqual(self.facts()["Trials"], str(len(rows)))
        self.assertEqual(len(summary), 3)
        for point, cells in enumerate(summary):
            costs = [row["max_node_cost"] for row in rows if row["point"] == point]
            self.assertAlmostEqual(float(cells["max_node_cost"]), statistics.mean(costs))
            self.assertAlmostEqual(float(cells["failure_rate_high"]),
                                   1 - 0.025 ** (1 / len(costs)))

    def test_many_keys_and_failures_fit_the_page(self):
        self.write("[sweep]\nengine = 'statistical'\ntrials = 3\n"
                   "protocol.max_slots = [10, 1e15]\njammer.budget = [1e14]\n"
                   "protocol.lookahead = [4]\njammer.strategy = ['keep_awake']\n"
                   f"message.text = ['{'long' * 60}']", "wide.toml")
        self.epicast("sweep", "wide.toml", "--out", "out", "--no-baseline", status=1)
        self.report("out")
        self.assertIn("failures-against-protocol-max-slots.svg", self.figures("out"))

    def test_markup_and_formulas_stay_text_in_an_unfinished_resaved_sweep(self):
        name = "<b>$x^$ & more.toml"
        self.write(f"[sweep]\ntrials = 2\nmessage.text = ['{MARKUP}', '{FORMULA}']", name)
        self.epicast("sweep", name, "--out", "out")
        results = self.folder / "out/results.jsonl"
        results.write_text(results.read_text()[:-40], encoding="utf-16", newline="\r\n")
        text = self.report("out")
        for shown in (name, MARKUP, FORMULA, "3 of 4 trials"):
            self.assertIn(shown, text)
        self.assertEqual(self.browser.title, f"{name} · epicast")
        self.assertFalse(self.browser.find_elements(By.CSS_SELECTOR, "script, b, td img"))
        for figure in (self.folder / "out/figures").iterdir():
            self.assertIsNone(ElementTree.parse(figure).find(".//{*}script"))
        summary = csv_rows(self.folder / "out/summary.csv")
        messages = [row["message.text"] for row in summary]
        self.assertEqual(messages, [MARKUP, "'" + FORMULA])

    def test_a_trace_shows_the_spread_the_energy_and_the_channels(self):
        result = self.result("sim", "--nodes", 6, "--budget", 900, "--trace", "run.jsonl",
                             "--per-node")
        self.report("run.jsonl")
        self.assertEqual(self.facts()["Informed"], "6 of 6")
        self.assertEqual(self.facts()["Slots"], f"{result['slots']:,}")
        self.assertLessEqual(
            {"spread.svg", "energy-by-node.svg", "channel-map-close-up.svg"},
            self.figures("run-report"))
        with self.assertRaisesRegex(ValueError, f"has only {result['slots']:,} slots"):
            page_of([self.folder / "run.jsonl"], {}, range(10**6, 10**6 + 9))
        drawn = (self.folder / "run-report/figures/channel-map.svg").read_text()
        self.assertIn("Jamming: 900", drawn)
        sends = sum(node["sends"] for node in result["per_node"])
        self.assertIn(f"Sends: {sends:,}", drawn)

    def test_the_files_of_separate_nodes_merge_into_one_run(self):
        air = shutil.copytree(FIXTURES / "air_v1", self.folder / "air")
        files = sorted(air.glob("node*.json"))
        nodes = [json.loads(file.read_text()) for file in files]
        files[1].write_text(json.dumps(nodes[1], indent=2), encoding="utf-8-sig")
        self.report("air")
        self.assertEqual(self.facts()["Informed"], "3 of 3")
        self.assertEqual(self.facts()["Jammer spent"], "300")
        merged = json.loads((air / "merged.json").read_text())
        self.assertEqual(merged["per_node"], [
            node["per_node"][0] | {"radio": node["radio"]} for node in nodes])

        self.assertIn("1 of the 3 nodes: 2.", page_of(files[:2], {}, None).notices[0])
        nodes[2]["scenario"]["usrp.start_time"] += 60
        files[2].write_text(json.dumps(nodes[2]))
        with self.assertRaisesRegex(ValueError, "not of one run: usrp.start_time"):
            page_of(files, {}, None)

    def test_results_of_sim_need_no_sweep(self):
        self.write(self.epicast("sim", "--trials", 9, "--json").stdout, "many.json")
        self.assertIn("Variation between trials", self.report("many.json"))
        self.assertEqual(self.facts()["Trials"], "9")
        self.write(self.epicast("sim", "--json").stdout, "one.json")
        (notice,) = page_of([self.folder / "one.json"], {}, None).notices
        self.assertIn("totals only", notice)

    def test_bad_input_is_named(self):
        good = self.result("sim")
        for content, cause in (
                ("point,trial\n", "bad.json:1: not JSON"),
                (json.dumps(good | {"slots": "many"}), "bad.json:1: the field 'slots'"),
                ('{"format":1,"kind":"trace"}\n', "ends before its result")):
            self.write(content, "bad.json")
            with self.assertRaisesRegex(ValueError, cause):
                page_of([self.folder / "bad.json"], {}, None)
        self.assert_refused("absent: No such file", "report", "absent")

    def test_at_chooses_points_by_value(self):
        page = page_of([FIXTURES / "sweep_v1"], {"jammer.budget": "1e4"}, None)
        self.assertEqual(page.facts["Points"], "1")
        with self.assertRaisesRegex(ValueError, "the values are: 0; 10,000; 100,000"):
            page_of([FIXTURES / "sweep_v1"], {"jammer.budget": "7"}, None)


if __name__ == "__main__":
    gr_unittest.main()
