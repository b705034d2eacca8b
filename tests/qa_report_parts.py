# SPDX-License-Identifier: GPL-3.0-or-later
"""The report's arithmetic, against closed forms and tables."""

import itertools
import json
import math
import tempfile
from pathlib import Path

from gnuradio import gr_unittest
from gnuradio.epicast._report import bounds, estimates, sweep_figures, trace
from gnuradio.epicast._report.points import gather, gather_loose
from gnuradio.epicast._report.slices import slice_along
from hypothesis import given, settings, strategies

quick = settings(max_examples=50, deadline=None, derandomize=True, database=None)


def result(varied, algorithm="multicast"):
    scenario = {"protocol.algorithm": algorithm} | varied
    return {"format": 1, "scenario": scenario, "varied": varied, "outcome": "success",
            "variant": scenario["protocol.algorithm"], "slots": 10_000, "informed": 2,
            "nodes": 2, "max_node_cost": 3, "mean_node_cost": 2.5, "jammer_cost": 0}


def grid(axes, **options):
    return gather(result(dict(zip(axes, values)), **options)
                  for values in itertools.product(*axes.values()))


class EstimatesTest(gr_unittest.TestCase):
    def test_the_mean_has_students_interval(self):
        # From the tables, t(0.975, 4) = 2.776; the standard error is the root of 1/2.
        reach = 2.776 * math.sqrt(0.5)
        self.assertFloatTuplesAlmostEqual(estimates.mean([11, 12, 13, 14, 15]),
                                          (13, 13 - reach, 13 + reach), 2)
        self.assertEqual(estimates.mean([7]), (7, 7, 7))

    @quick
    @given(strategies.integers(0, 40), strategies.integers(1, 40))
    def test_a_rates_ends_leave_the_binomial_tail_at_2_5_percent(self, events, rest):
        trials = events + rest

        def at_most(count, p):
            return sum(math.comb(trials, k) * p**k * (1 - p)**(trials - k)
                       for k in range(count + 1))

        _, low, high = estimates.rate(events, trials)
        self.assertAlmostEqual(at_most(events, high), 0.025)
        self.assertAlmostEqual(at_most(events - 1, low), 0.975 if events else 0)
        self.assertAlmostEqual(estimates.rate(rest, trials).low, 1 - high)

    def test_the_slope_ignores_a_fixed_cost_at_the_start(self):
        x = [0, 1, 1e2, 1e4, 1e6, 1e8]
        y = [max(100, budget**0.5) for budget in x]
        self.assertAlmostEqual(estimates.tail_slope(x, y), 0.5)


class BoundsTest(gr_unittest.TestCase):
    def test_terms_are_those_of_the_theorems(self):
        budget, nodes = 2**16, 16
        for algorithm, channels, time, cost in (
                ("core", None, (4096, 16), (4096, 16)),
                ("multicast", None, (4096, 16), (64 * 4 * 4, 16)),
                ("multicast", 2, (2**15, 8 * 16), (64 * 4 * 4, 16)),
                ("adv", None, (2**14 * 16**3, 4 * 64), (2**7 * 16**3, 4 * 64)),
                ("adv", 4, (2**15 * 16**3, 128 * 64), (2**7.5 * 16**3, 128 * 64))):
            found = bounds.bound(algorithm, budget, nodes, channels, alpha=0.25)
            self.assertFloatTuplesAlmostEqual(found.time + found.cost, time + cost, 4)
        self.assertIsNone(bounds.bound("flood", budget, nodes, None, None))

    def test_the_fit_finds_both_constants(self):
        terms = [bounds.Terms(10.0**power, 4) for power in range(0, 15, 2)]
        measured = [0.003 * jammed + 900 * quiet for jammed, quiet in terms]
        ratios = [a / b for a, b in zip(bounds.fit(terms, measured), measured)]
        self.assertFloatTuplesAlmostEqual(ratios, [1] * len(terms), 6)


class SlicesTest(gr_unittest.TestCase):
    def test_other_keys_make_curves_while_there_is_room(self):
        points = grid({"network.nodes": [4, 8, 16], "jammer.budget": [100, 1, 10],
                       "protocol.algorithm": ["core", "multicast", "adv"]})
        floods = grid({"network.nodes": [4, 8, 16], "jammer.budget": [100, 1, 10]},
                      algorithm="flood")
        cut = slice_along("jammer.budget", points, floods)
        labels = [curve.label for curve in cut.curves]
        self.assertEqual(labels, ["core", "multicast", "adv"])
        self.assertEqual(cut.held, {"network.nodes": 16})
        (flood,) = cut.floods
        for curve in (*cut.curves, flood):
            self.assertEqual([tuple(point.varied.values())[:2] for point in curve.points],
                             [(16, 1), (16, 10), (16, 100)])

    def test_results_from_outside_a_sweep_vary_in_the_settings_that_differ(self):
        points = gather_loose(
            result({"seed": seed, "protocol.budget_bound": T, "jammer.budget": T})
            for T in (4, 8) for seed in (1, 2, 3))
        self.assertEqual([(point.varied, point.trials) for point in points],
                         [({"jammer.budget": 4}, 3), ({"jammer.budget": 8}, 3)])


class FiguresTest(gr_unittest.TestCase):
    def lines(self, key):
        algorithms = {"protocol.algorithm": ["core", "multicast", "adv"]}
        budgets = {"jammer.budget": [1, 2, 3, 4, 5, 6]}
        floods = grid(budgets, algorithm="flood")
        cut = slice_along(key, grid(algorithms | budgets), floods)
        return sweep_figures.against(cut, "cost").axes[0].lines

    def test_curves_that_coincide_take_turns_with_their_markers(self):
        marked = [line.get_markevery() for line in self.lines("jammer.budget")
                  if line.get_marker()]
        self.assertEqual(marked, [[0, 4], [1, 5], [2], [3]])

    def test_flood_is_drawn_once_against_the_algorithms(self):
        floods = [line for line in self.lines("protocol.algorithm")
                  if line.get_color() == "#777777"]
        # One for each budget, with one marker each.
        self.assertEqual([line.get_markevery() for line in floods], [[1]] * 6)


class TraceTest(gr_unittest.TestCase):
    def test_bins_count_every_event_and_the_window_finds_the_first_delivery(self):
        events = [{"slot": slot, "event": "jam", "channels": [0, 99]}
                  for slot in range(900)]
        events += [{"slot": slot, "node": node, "event": "send_message", "channel": 5}
                   for slot, node in ((950, 0), (960, 0), (960, 1), (960, 2))]
        events.insert(-3, {"slot": 950, "node": 1, "event": "listen", "channel": 5,
                           "heard": "message"})
        lines = [{"format": 1, "kind": "trace"}, *events,
                 {"event": "result", "result": result({})}]
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("\n".join(map(json.dumps, lines)))
            file.flush()
            read = trace.Trace(Path(file.name), None)

        def total(wanted):
            return sum(n for key, n in read.bins.counts.items() if key[0] == wanted)

        self.assertEqual(list(map(total, ("jam", "send", "collision", "listen"))),
                         [1800, 4, 1, 1])
        self.assertEqual((read.bins.slots_each, read.bins.channels_each), (4, 2))
        self.assertEqual(read.bins.counts["collision", 960 // 4, 5 // 2], 1)
        self.assertEqual(read.window, range(920, 1020))
        self.assertEqual([events.slot for events in read.close_up], [950, 960])


if __name__ == "__main__":
    gr_unittest.main()
