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
window.set_progress(window.network.progress())
assert window.get_show_informed() == 6
"""
HEAR_ONE_FRAME = """
import os, pmt
from PyQt5 import Qt
from gnuradio import gr
import packet_modem

class Tap(gr.basic_block):
    def show(self, pdu):
        print("heard", bytes(pmt.u8vector_elements(pmt.cdr(pdu))), flush=True)
        os._exit(0)

application = Qt.QApplication([])
window, tap = packet_modem.packet_modem(), Tap("tap", None, None)
tap.message_port_register_in(pmt.intern("in"))
tap.set_msg_handler(pmt.intern("in"), tap.show)
window.msg_connect(window.receiver, "pdus", tap, "in")
window.run()
"""
TYPE_INTO_SOCKETS = """
import json, socket
from PyQt5 import Qt
import udp_link

def bound():
    each = socket.socket(type=socket.SOCK_DGRAM)
    each.bind(("127.0.0.1", 0))
    each.settimeout(300)
    return each

with bound() as first, bound() as second:
    servers = first.getsockname(), second.getsockname()
application = Qt.QApplication([])
window = udp_link.udp_link(port_0=servers[0][1], port_1=servers[1][1])
window.set_power_db(15)
window.start()
# A Socket PDU answers whoever wrote to it last, so both write before anything arrives.
near, far = bound(), bound()
near.sendto(b"Meet at dawn " * 15, servers[0])
far.sendto(b"Where?", servers[1])
while json.loads(window.monitor.result())["superframe"] < 4:
    application.processEvents()
window.set_power_db(-30)
assert far.recv(4096) == b"Meet at dawn " * 15
assert near.recv(4096) == b"Where?"
near.sendto(b"At the mill", servers[0])
assert far.recv(4096) == b"At the mill"
window.stop()
window.wait()
"""
LIST_ERRORS = """
import json, sys
from gnuradio import gr
from gnuradio.grc.core.platform import Platform
platform = Platform(version=gr.version(), prefs=gr.prefs())
platform.build_library()
flowgraph = platform.make_flow_graph(sys.argv[1])
flowgraph.rewrite()
flowgraph.validate()
print(json.dumps([[text for _, text in flowgraph.iter_error_messages()],
                  len(flowgraph.connections),
                  flowgraph.get_block("channel").sinks[0].multiplicity]))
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
        for name in ("simple_network", "loopback_network", "single_link"):
            with self.subTest(name):
                self.assert_broadcasts(f"{name}.py", "--result-file", "result.json")
        self.assert_broadcasts("-c", WATCH_TO_THE_END)

    def test_a_flowgraph_saved_in_release_1_still_broadcasts(self):
        self.compile(SOURCE / "tests/fixtures/flowgraph_v1.grc")
        self.assert_broadcasts("single_link.py", "--result-file", "result.json")

    def test_the_python_jammer_is_measured_and_outlasted(self):
        self.compile(EXAMPLES / "python_jammer.grc")
        run_python(self.folder, "python_jammer.py", "--result-file", "result.json")
        result = json.loads((self.folder / "result.json").read_text())
        self.assertEqual((result["outcome"], result["jammer_cost_measured"]),
                         ("success", True))
        # All 8 channels for 2 s, and for as long as the block's last call runs over.
        self.assertAlmostEqual(result["jammer_cost"], 8 * 2 / result["slot_seconds"],
                               delta=24)

    def test_the_packet_modem_carries_its_text(self):
        self.compile(EXAMPLES / "packet_modem.grc")
        run = run_python(self.folder, "-c", HEAR_ONE_FRAME)
        self.assertIn("heard b'Meet at dawn'", run.stdout, run.stderr)

    def test_text_typed_into_one_udp_socket_comes_out_of_the_other_after_a_jam(self):
        self.compile(EXAMPLES / "udp_link.grc")
        run = run_python(self.folder, "-c", TYPE_INTO_SOCKETS)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertIn("unconfirmed", run.stdout + run.stderr)

    def test_each_slider_of_the_live_example_reaches_the_run(self):
        self.compile(EXAMPLES / "live_broadcast.grc")
        run = run_python(self.folder, "-c", WATCH_TO_THE_END.replace(
            "window.start()", "window.set_power_db(3); window.set_share(0.5); "
            "window.set_snr_db(15); window.set_waveform('chirp'); "
            "window.set_jammer_on(False); window.start()"))
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(
            json.loads((self.folder / "result.json").read_text())["live_controls"],
            ["channel.snr_db", "jammer.enabled", "jammer.fraction", "jammer.power_db",
             "jammer.waveform"])

    def edited_example(self, block, change, added=()):
        flowgraph = yaml.safe_load((EXAMPLES / "loopback_network.grc").read_text())
        for each in flowgraph["blocks"]:
            each["parameters"].update(change if each["name"] == block else {})
        flowgraph["blocks"] += added
        path = self.folder / "edited.grc"
        path.write_text(yaml.safe_dump(flowgraph, sort_keys=False))
        return path

    def test_a_variable_in_the_scenario_is_live_or_says_that_it_is_not(self):
        variables = [{"name": name, "id": "variable", "parameters": {"value": "10"},
                      "states": {"state": "enabled"}} for name in ("power", "dice")]
        self.compile(self.edited_example(
            "network", {"jammer_power_db": "power", "seed": "dice"}, variables))
        run = run_python(self.folder, "-c", (
            "from loopback_network import loopback_network\n"
            "top = loopback_network(); top.set_power(-40); top.set_dice(3); top.run()"))
        self.assertIn("Changed by live controls: jammer.power_db.", run.stdout)
        self.assertIn("seed cannot change", run.stdout + run.stderr)

    def errors_of(self, flowgraph):
        """GRC's errors, the wires that are left, and the channel's size."""
        run = run_python(self.folder, "-c", LIST_ERRORS, flowgraph)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertNotIn("Traceback", run.stderr)
        return json.loads(run.stdout.splitlines()[-1])

    def test_a_mistake_is_one_sentence_and_costs_no_wire(self):
        for sentence, block, change in (
            ("jammer.budget takes a whole number", "network", {"jammer_budget": "-5"}),
            ("More Keys takes a dictionary", "network", {"more_keys": "3"}),
            ("There is no node 4", "node_3", {"index": "4"}),
            ("Scenario needs the ID", "channel", {"scenario": ""}),
            ("Scenario needs the ID", "monitor", {"scenario": "5"}),
            ("jammer.fraction takes", "jammer", {"fraction": "2"}),
        ):
            with self.subTest(sentence):
                errors, wires, _ = self.errors_of(self.edited_example(block, change))
                self.assertEqual((len(errors), wires), (1, 23), errors)
                self.assertRegex(errors[0], f"^{sentence}[^\n]*\\.$")
        errors, _, _ = self.errors_of(self.edited_example("network", {"level": "'air'"}))
        self.assertIn("cabled or shielded", " ".join(errors))

    def test_the_channel_takes_its_ports_from_the_scenario(self):
        self.assertEqual(self.errors_of(self.edited_example("channel", {"nodes": "9"})),
                         [[], 23, 4])
        _, _, ports = self.errors_of(
            self.edited_example("network", {"network_nodes": "5"}))
        self.assertEqual(ports, 5)

    def test_examples_scroll_one_way_only(self):
        # On a screen 1366 wide the canvas has about 1,100 pixels, and a narrow block 150.
        for example in EXAMPLES.glob("*.grc"):
            for block in yaml.safe_load(example.read_text())["blocks"]:
                self.assertLess(block["states"]["coordinate"][0], 950, example.name)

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
            if len(parameter.get("options", ())) > 1:
                with self.assertRaises(ValueError) as refusal:
                    epicast.scenario({parameter["id"].replace("_", ".", 1): "?"})
                taken = re.search("one of (.*), not", str(refusal.exception))[1]
                self.assertEqual(parameter["option_labels"][1:], taken.split(", "))

    def test_the_scenario_blocks_fields_show_their_defaults(self):
        fields = yaml.safe_load(
            (SOURCE / "grc/epicast_scenario.block.yml").read_text())["parameters"]
        shown = {field["id"]: field.get("option_labels", [""])[0] for field in fields}
        self.assertEqual(
            [shown[name] for name in ("network_nodes", "protocol_algorithm", "seed")],
            ["default: 9", "default: multicast", "default: 1"])


if __name__ == "__main__":
    gr_unittest.main()
