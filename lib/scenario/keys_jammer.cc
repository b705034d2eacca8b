// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_jammer_keys(Keys& keys, Settings& settings)
{
    auto& jammer = settings.jammer;
    keys.choice("jammer.strategy", jammer.strategy,
                {"none", "uniform", "trace", "random", "fixed", "sweep", "pulse",
                 "bursts", "keep_awake", "threshold", "step_start", "good_phase"},
                "Unset: trace if there is a jammer.file, uniform if there is a "
                "jammer.budget, or else none.")
        .can_be_unset = true;
    keys.whole(
        "jammer.budget", jammer.budget, 0, 1ULL << 62U,
        "T: one unit jams one channel for one slot. Unset: 10,000, or all of a trace.");
    keys.number("jammer.fraction", jammer.fraction, {0, 1},
                "The share of the channels in use that is jammed in a slot.");
}

} // namespace gr::epicast
