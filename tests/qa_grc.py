# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC blocks and examples, through grcc."""

import hashlib
import json
import re

import yaml
from companion import grcc, run_python
from gnuradio import epicast, gr_unittest
from program import SOURCE, ProgramTest

EXAMPLES = SOURCE / "examples"
WATCH_TO_THE_END = """
from PyQt5 import Qt
import live_broadcast
application = Qt.QApplication([])
window = live_broadcast.live_broadcast(result_file="result.json")
window.set_pace(1e6)
window.start()
window.wait()
window.set_progress(window.monitor.progress())
assert window.get_show_informed() == 6
"""


class Companion(ProgramTest):
    def compile(self, *flowgraphs):
        compiled = grcc(self.folder, *flowgraphs)
        self.assertEqual(compiled.returncode, 0, compiled.stdout + compiled.stderr)

    def assert_broadcasts(self, *arguments):
        (self.folder / "result.json").unlink(missing_ok=True)
        run = run_python(self.folder, *arguments)
        self.assertEqual(run.returncode, 0, run.stderr)
        result = json.loads((self.folder / "result.json").read_text())
        keys = ("network.nodes", "jammer.strategy", "jammer.budget", "jammer.fraction")
        (expected,) = epicast.simulate({key: result["scenario"][key] for key in keys},
                                       per_node=True)
        self.assertEqual(result["outcome"], "success")
        self.assertEqual(result["per_node"], expected["per_node"])
        self.assertEqual(set(result["delivered_sha256"]),
                         {hashlib.sha256(b"Meet at dawn").hexdigest()})

    def test_every_example_compiles_and_those_in_loopback_broadcast(self):
        self.compile(*EXAMPLES.glob("*.grc"))
        for name in ("loopback_network", "single_link"):
            with self.subTest(name):
                self.assert_broadcasts(f"{name}.py", "--result-file", "result.json")
        self.assert_broadcasts("-c", WATCH_TO_THE_END)

    def test_a_flowgraph_saved_in_release_1_still_broadcasts(self):
        self.compile(SOURCE / "tests/fixtures/flowgraph_v1.grc")
        self.assert_broadcasts("single_link.py", "--result-file", "result.json")

    def edited_example(self, edit):
        flowgraph = yaml.safe_load((EXAMPLES / "loopback_network.grc").read_text())
        for block in flowgraph["blocks"]:
            edit(block["name"], block["parameters"])
        path = self.folder / "edited.grc"
        path.write_text(yaml.safe_dump(flowgraph, sort_keys=False))
        return path

    def test_grc_shows_what_is_wrong(self):
        for cause, block, change in (
            ("jammer.budget", "network", {"jammer_budget": "-5"}),
            ("nodes ==", "network", {"network_nodes": "5"}),
            ("index <", "node_3", {"index": "4"}),
            ("cabled_or_shielded", "network", {"level": "'air'"}),
        ):
            with self.subTest(cause):
                compiled = grcc(self.folder, self.edited_example(
                    lambda name, values: values.update(change if name == block else {})))
                self.assertNotEqual(compiled.returncode, 0)
                self.assertIn(cause, compiled.stdout + compiled.stderr)

    def test_every_block_has_a_documented_definition(self):
        for name in epicast.__all__:
            made = getattr(epicast, name)
            if isinstance(made, type) and not issubclass(made, Exception):
                text = (SOURCE / f"grc/epicast_{name}.block.yml").read_text()
                definition = yaml.safe_load(text)
                self.assertTrue(definition["documentation"]
                                and definition["asserts"], name)

    def test_the_scenario_block_is_what_the_keys_generate(self):
        generated = run_python(self.folder, SOURCE / "grc/generate_scenario_block.py")
        self.assertEqual((SOURCE / "grc/epicast_scenario.block.yml").read_text(),
                         generated.stdout, "run tools/generate")

    def test_the_scenario_block_offers_exactly_the_choices_that_a_key_takes(self):
        definition = yaml.safe_load(
            (SOURCE / "grc/epicast_scenario.block.yml").read_text())
        for parameter in definition["parameters"][1:]:
            if "options" in parameter:
                with self.assertRaises(ValueError) as refusal:
                    epicast.scenario({parameter["id"].replace("_", ".", 1): "?"})
                taken = re.search("one of (.*), not", str(refusal.exception))[1]
                self.assertEqual(parameter["option_labels"][1:], taken.split(", "))


if __name__ == "__main__":
    gr_unittest.main()
