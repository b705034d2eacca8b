# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenarios and whole runs through the bindings."""

import copy
import pickle
import signal
import threading
from pathlib import Path

import numpy as np
from gnuradio import epicast, gr_unittest
from program import ProgramTest


class Scenarios(ProgramTest):
    def test_python_values_mean_what_their_text_does(self):
        scenario = epicast.scenario({
            "jammer.budget": 1e6, "network.nodes": np.int64(2), "network.channels": None,
            "message.text": b"\xff\x00", "channel.link_gains_db": [[0, -3.5], [-3, 0]]})
        self.assertEqual(scenario.get("jammer.budget"), "1000000")
        self.assertEqual(scenario.get("network.nodes"), "2")
        self.assertEqual(scenario.get("network.channels"), "")
        self.assertIn("-3.5", scenario.get("channel.link_gains_db"))
        self.assertEqual(scenario.message(), b"\xff\x00")

    def test_settings_override_a_file(self):
        path = Path(self.folder, "scenario.toml")
        path.write_text("seed = 5\n[network]\nnodes = 4\n")
        scenario = epicast.scenario({"seed": 6}, path)
        self.assertEqual(scenario.get("seed"), "6")
        self.assertEqual(scenario.get("network.nodes"), "4")

    def test_settings_may_be_a_path_or_nested(self):
        path = Path(self.folder, "scenario.toml")
        path.write_text("seed = 5\n[network]\nnodes = 4\n")
        expected = epicast.simulate({"seed": 5, "network.nodes": 4})
        for settings in (path, str(path), {"seed": 5, "network": {"nodes": 4}}):
            self.assertEqual(epicast.simulate(settings), expected)
        self.assertEqual(epicast.scenario(path).get("seed"), "5")
        with self.assertRaisesRegex(ValueError, "network.nodes is given twice"):
            epicast.scenario({"network.nodes": 3, "network": {"nodes": 4}})
        with self.assertRaisesRegex(TypeError, "dictionary"):
            epicast.simulate(16)

    def test_a_scenario_prints_and_pickles_as_what_was_set(self):
        path = Path(self.folder, "scenario.toml")
        path.write_text("message.text = ''\nnetwork.nodes = 2")
        for scenario in (epicast.scenario(path).for_trial(3),
                         epicast.scenario({"message.text": b"\xff", "network.nodes": 3})):
            for twin in (pickle.loads(pickle.dumps(scenario)), copy.deepcopy(scenario)):
                self.assertEqual((twin.message(), repr(twin)),
                                 (scenario.message(), repr(scenario)))
                self.assertEqual(epicast.simulate(twin), epicast.simulate(scenario))
        self.assertEqual(repr(epicast.scenario({"jammer.budget": "1k"})),
                         "scenario({'jammer.budget': '1000'}, level='loopback')")

    def test_a_run_passes_its_scenarios_warnings_on(self):
        with self.assertWarnsRegex(UserWarning, "ignores channel.snr_db"):
            epicast.simulate({"channel.snr_db": -20})

    def test_the_programs_checks_apply(self):
        with self.assertRaisesRegex(ValueError, "network.nodes"):
            epicast.scenario({"network.nodes": 1})
        with self.assertRaisesRegex(ValueError, "jammer.budget"):
            epicast.simulate({"jammer.bugdet": 5})


class Runs(ProgramTest):
    def test_both_engines_give_the_programs_results(self):
        for engine in ("exact", "statistical"):
            self.assertEqual(
                epicast.simulate({"jammer.budget": 500}, engine=engine, trials=3),
                self.results("sim", "--budget", 500, "--engine", engine, "--trials", 3))

    def test_a_loopback_trial_is_that_trial_of_the_simulator(self):
        pair = {"network.nodes": 2}
        (expected,) = epicast.simulate(pair, first_trial=4, per_node=True)
        sampled = epicast.loopback(pair, trial=4)
        self.assertEqual(sampled["per_node"], expected["per_node"])

    def test_other_threads_run_during_a_run_and_can_interrupt_it(self):
        endless = {"jammer.budget": 1e9, "protocol.algorithm": "core"}
        for run in (epicast.simulate, epicast.loopback):
            scenario = epicast.scenario(endless)
            # A run that held the GIL would keep the timer's thread from ever firing.
            timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                run(scenario)
            timer.join()


if __name__ == "__main__":
    gr_unittest.main()
