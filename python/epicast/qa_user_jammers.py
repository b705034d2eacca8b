# SPDX-License-Identifier: GPL-3.0-or-later
"""A jammer written in Python, in `simulate`."""

import numpy as np
from gnuradio import epicast, gr_unittest

KEYS = {"network.nodes": 4, "jammer.budget": 501}


class Jammer:
    def __init__(self, kind, jam):
        self.kind, self.jam = kind, jam


def run(kind, jam, keys=KEYS, **options):
    return epicast.simulate(keys, jammer=Jammer(kind, jam), per_node=True, **options)


class UserJammers(gr_unittest.TestCase):
    def test_she_gives_the_run_of_the_built_in_jammer_that_she_copies(self):
        for strategy, kind, jam in (
                ("fixed", "oblivious", lambda view: np.arange(view.channels)),
                ("reactive", "reactive", lambda view: view.busy)):
            expected = epicast.simulate(
                {**KEYS, "jammer.strategy": strategy, "jammer.fraction": 1},
                trials=3, first_trial=2, per_node=True)
            for mine, theirs in zip(run(kind, jam, trials=3, first_trial=2), expected):
                for field in ("trial", "seed", "outcome", "jammer_cost", "per_node"):
                    self.assertEqual(mine[field], theirs[field])
                self.assertEqual((mine["engine"], mine["scenario"]["jammer.strategy"]),
                                 ("reference", "python"))

    def test_her_budget_is_kept_and_a_channel_counts_once(self):
        unspent = []
        (result,) = run("oblivious",
                        lambda view: unspent.append(view.unspent) or [1, 0, 1])
        self.assertEqual((result["jammer_cost"], unspent), (501, [*range(501, 0, -2)]))

    def test_each_kind_is_shown_only_what_it_may_know(self):
        for kind, hidden in (("oblivious", "events"), ("oblivious", "informed"),
                             ("adaptive", "busy")):
            with self.assertRaisesRegex(AttributeError, hidden):
                run(kind, lambda view: getattr(view, hidden))

    def test_an_adaptive_jammer_learns_of_a_slot_after_she_has_decided_it(self):
        views = []
        _, second = run("adaptive", views.append, trials=2)
        self.assertEqual([view.informed for view in views if view.slot == 0], [{0}] * 2)
        views = [view for view in views if view.trial == 1]
        for node in second["per_node"]:
            known_at = next(view.slot for view in views if node["node"] in view.informed)
            self.assertEqual(known_at, node["informed_at"])
        heard = [event.heard for view in views for event in view.events
                 if (event.event, event.node) == ("listen", 2)]
        # She is not asked again after the last slot.
        self.assertAlmostEqual(heard.count("message"), second["per_node"][2]["messages"],
                               delta=1)

    def test_her_exception_reaches_the_caller(self):
        class Mine(Exception):
            pass

        def jam(view):
            if view.slot == 7:
                raise Mine("at seven")

        with self.assertRaisesRegex(Mine, "at seven"):
            run("adaptive", jam)

    def test_mistakes_are_named(self):
        for cause, call in (
                ("channels in use are 0 to 1", lambda: run("adaptive", lambda _: [2])),
                ("gave -1", lambda: run("adaptive", lambda _: [-1])),
                ("gave 0.5", lambda: run("adaptive", lambda _: [0.5])),
                ("not a list", lambda: run("adaptive", lambda _: 0)),
                ("`kind`", lambda: run("psychic", print)),
                (r"jam\(view\)", lambda: run("adaptive", None)),
                ("jammer.budget", lambda: run("adaptive", print, {})),
                ("no jammer.strategy",
                 lambda: run("adaptive", print, {**KEYS, "jammer.strategy": "pulse"})),
                ("whole step", lambda: run("oblivious", print, engine="statistical"))):
            with self.subTest(cause), self.assertRaisesRegex(epicast.input_error, cause):
                call()


if __name__ == "__main__":
    gr_unittest.main()
