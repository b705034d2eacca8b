// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/jammer.h"

#include "base/random.h"

#include <gnuradio/epicast/errors.h>

#include <set>

namespace gr::epicast
{

const Names<const Strategy*>& strategy_names()
{
#define EPICAST_ENTRY(name) {#name, &strategies::name},
    static const Names<const Strategy*> names = {EPICAST_STRATEGIES(EPICAST_ENTRY)};
#undef EPICAST_ENTRY
    return names;
}

double fraction_of(const JammerSettings& settings)
{
    const Strategy& strategy = *settings.strategy;
    return strategy.takes_fraction && settings.fraction ? *settings.fraction
                                                        : strategy.default_fraction;
}

std::uint64_t budget_of(const JammerSettings& settings)
{
    if (!settings.budget)
        throw input_error("this jammer.strategy needs a jammer.budget (--budget)");
    return *settings.budget;
}

std::vector<Channel> Jammer::jam(Slot slot, const std::vector<Channel>& busy)
{
    if (d_unspent == 0)
        return {};
    std::set<Channel> jammed;
    for (const Channel channel : choose(slot, busy))
        if (jammed.size() < d_unspent)
            jammed.insert(jammed.end(), channel);
    d_unspent -= jammed.size();
    return {jammed.begin(), jammed.end()};
}

std::shared_ptr<Jammer>
make_jammer(const JammerSettings& settings, const Plan& plan, std::uint64_t seed)
{
    if (!(fraction_of(settings) >= 0 && fraction_of(settings) <= 1))
        throw input_error("jammer.fraction must be from 0 to 1");
    if (!(settings.duty >= 0 && settings.duty <= 1))
        throw input_error("jammer.duty must be from 0 to 1");
    if (settings.period == 0 || settings.period > max_jammer_period)
        throw input_error("jammer.period must be from 1 to " +
                          std::to_string(max_jammer_period));
    if (settings.dwell == 0)
        throw input_error("jammer.dwell must be 1 or more");

    // Keeps the jammer's draws apart from the nodes' streams.
    constexpr std::uint64_t jammer_stream = std::uint64_t{1} << 32U;
    if (!settings.strategy->keeps_key)
        seed = superframe_seed(seed, plan.superframe());
    return settings.strategy->make(settings, plan, mix(mix(seed, jammer_stream), 0));
}

} // namespace gr::epicast
