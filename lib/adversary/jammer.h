// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"
#include "protocol/plan.h"

namespace gr::epicast
{

/// Registers the jammers. Each file defines its `strategies::NAME`, and NAME is what
/// users give to jammer.strategy.
// clang-format off
#define EPICAST_STRATEGIES(X) \
    X(none) X(uniform) X(trace) X(random) X(fixed) X(sweep) X(pulse) X(bursts) \
    X(keep_awake) X(threshold) X(step_start) X(good_phase) \
    X(late_spread) X(split) X(near_helper) X(reactive)
// clang-format on

struct Strategy;
namespace strategies
{
#define EPICAST_DECLARE(name) extern const Strategy name;
EPICAST_STRATEGIES(EPICAST_DECLARE)
#undef EPICAST_DECLARE
} // namespace strategies
const Names<const Strategy*>& strategy_names();

constexpr Slot max_jammer_period = 1'000'000'000'000;

struct JammerSettings {
    const Strategy* strategy = &strategies::none;
    /// T, in cells. A trace with no budget plays to its end; other strategies need one.
    std::optional<std::uint64_t> budget;
    /// The share of the channels in use that she jams at a time; see fraction_of().
    std::optional<double> fraction;
    /// The share of the time that `pulse`, `bursts`, `step_start` and `late_spread` are
    /// on.
    double duty = 0.5;
    /// Slots from one start of a `pulse` to the next; the mean of that for `bursts`.
    Slot period = 100;
    /// Slots that `sweep` stays before it moves up a channel.
    Slot dwell = 1;
    /// For `fixed`. If empty, the lowest `fraction` of the channels.
    std::vector<Channel> channels;
    /// From sensing a burst to jamming it, for `reactive` on IQ.
    double reaction_us = 20;
    /// For `trace`: sorted by slot, then channel, with no repeats.
    std::shared_ptr<const std::vector<Cell>> cells;
};

/// The fraction in force.
double fraction_of(const JammerSettings& settings);
/// Throws input_error if there is none.
std::uint64_t budget_of(const JammerSettings& settings);

/// Decides, slot by slot, which channels are jammed. What she looks at makes her kind:
/// the plan alone (oblivious: see Schedule), earlier slots too (adaptive), or also the
/// energy in this slot (reactive).
class Jammer
{
public:
    explicit Jammer(std::uint64_t budget) : d_unspent(budget) {}
    virtual ~Jammer() = default;

    /// The channels that she jams, ascending, cut to what is left of her budget. Called
    /// for every slot in turn. `busy` are the channels on which some node sends.
    std::vector<Channel> jam(Slot slot, const std::vector<Channel>& busy);
    /// Gets every event of a slot, after she has decided on that slot.
    virtual void observe(const Event&) {}

    std::uint64_t unspent() const { return d_unspent; }

private:
    /// The channels that she wants, the most wanted first.
    virtual std::vector<Channel> choose(Slot slot, const std::vector<Channel>& busy) = 0;

    std::uint64_t d_unspent;
};

struct Strategy {
    /// `key` seeds her random choices. The jammer must keep her own copy of the rest.
    std::shared_ptr<Jammer> (*make)(const JammerSettings&,
                                    const Plan&,
                                    std::uint64_t key);
    double default_fraction = 1;
    bool takes_fraction = true;
    /// Her key is the same in every superframe, so that a rhythm goes on across them.
    bool keeps_key = false;
};

/// Throws input_error, naming the key, for settings that do not suit the strategy or the
/// plan.
std::shared_ptr<Jammer>
make_jammer(const JammerSettings& settings, const Plan& plan, std::uint64_t seed);

} // namespace gr::epicast
