// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "sim/cohorts.h"
#include "sim/engines.h"
#include "sim/epidemic.h"
#include "sim/ledger.h"
#include "sim/stretch.h"

namespace gr::epicast
{
namespace
{

/// Keeps running tallies for one typical informed node and one uninformed. A real node's
/// counts are drawn from them when it is informed, and again when it halts.
class StatisticalRun
{
public:
    StatisticalRun(const Plan& plan,
                   const std::shared_ptr<const Schedule>& schedule,
                   std::uint64_t seed,
                   const RunOptions& options)
        : d_plan(plan), d_schedule(*schedule), d_options(options),
          d_ledger(plan, schedule), d_sampler(seed),
          d_cohorts(plan.nodes(),
                    d_sampler,
                    [this](NodeId node, const Standing& before, const Standing& after) {
                        on_change(node, before, after);
                    }),
          d_tallies_when_informed(plan.nodes())
    {
    }

    RunResult run() &&
    {
        while (d_now < d_ledger.end() && d_options.proceed_from(d_now)) {
            const Step step = d_plan.step_at(d_now);
            if (can_spread(step))
                play_epidemic(step);
            else
                play_stretch(step);
        }
        for (NodeId id = 0; id < d_plan.nodes(); ++id) {
            if (!d_ledger.node(id).halted_at)
                draw_counts(id, d_ledger.node(id).informed_at.has_value());
        }
        return std::move(d_ledger).result(d_now);
    }

private:
    bool can_spread(const Step& step) const
    {
        return step.kind != Step::Kind::census && d_cohorts.uninformed() > 0 &&
               d_cohorts.informed() > 0 &&
               free_cells(d_schedule, step, step.start, step.idle_from()) > 0;
    }

    void play_epidemic(const Step& step)
    {
        Tallies informed;
        Tallies uninformed;
        Epidemic epidemic(d_plan, d_schedule, step, d_cohorts.informed(), d_sampler);
        while (!epidemic.over() && d_now < d_ledger.end()) {
            if (!d_options.proceed_from(d_now))
                return;
            const Epidemic::Spell spell = epidemic.next(d_cohorts.uninformed());
            const double rounds = static_cast<double>(spell.to - spell.from) /
                                  static_cast<double>(step.round_slots);
            const double jammed = jammed_share(d_schedule, step, spell.from, spell.to);
            const auto senders = static_cast<double>(spell.senders);
            const Tallies with =
                expected_tallies(step, rounds, true, {senders - 1, 0}, jammed);
            Tallies without = expected_tallies(step, rounds, false, {senders, 0}, jammed);
            // The one message that such a node hears is added when it does.
            without.messages = {};
            add(with, without);
            informed = informed + with;
            uninformed = uninformed + without;
            d_now = spell.to;
            d_cohorts.inform(spell.informed);
        }
        end_step(step, odds_of(informed, step), odds_of(uninformed, step));
    }

    void play_stretch(const Step& step)
    {
        const auto informed = static_cast<double>(d_cohorts.informed());
        const auto uninformed = static_cast<double>(d_cohorts.uninformed());
        const Stretch stretch = stretch_from(d_plan, d_schedule, d_now,
                                             {std::max(informed - 1, 0.0), uninformed});
        Tallies without;
        Odds odds;
        if (uninformed > 0) {
            without = expected_tallies(step, stretch.rounds, false,
                                       {informed, uninformed - 1}, stretch.jammed);
            odds =
                step.kind == Step::Kind::census ? odds_of(without, step) : stretch.odds;
        }
        add(stretch.tallies, without);
        end_step(stretch.last, stretch.odds, odds);
    }

    void add(const Tallies& informed, const Tallies& uninformed)
    {
        d_informed = d_informed + informed;
        d_uninformed = d_uninformed + uninformed;
    }

    void end_step(const Step& step, const Odds& informed, const Odds& uninformed)
    {
        d_now = std::min(step.end, d_ledger.end());
        if (d_now < step.end || step.kind == Step::Kind::spread)
            return;
        d_cohorts.judge(informed, uninformed, [&](const Standing& node, Verdict verdict) {
            return apply_rule(node, verdict, step, d_plan.constants());
        });
    }

    void on_change(NodeId id, const Standing& before, const Standing& after)
    {
        Step until_now;
        until_now.end = d_now;
        for (const Event& change : changes_between(before, after, id, until_now)) {
            d_ledger.record(change);
            if (change.kind == Event::Kind::informed) {
                draw_counts(id, false);
                d_tallies_when_informed[id] = d_informed;
            } else if (change.kind == Event::Kind::halted) {
                draw_counts(id, after.status != Status::uninformed);
            }
        }
    }

    /// Adds what the node did while informed, or while it was not.
    void draw_counts(NodeId id, bool informed)
    {
        const Tallies tallies =
            informed ? d_informed - d_tallies_when_informed[id] : d_uninformed;
        NodeResult& node = d_ledger.node(id);
        node.sends += d_sampler.count(tallies.sends);
        node.silence += d_sampler.count(tallies.silence);
        node.beacons += d_sampler.count(tallies.beacons);
        node.noise += d_sampler.count(tallies.noise);
        if (informed)
            node.messages += d_sampler.count(tallies.messages);
        else if (node.informed_at)
            node.messages +=
                std::max<std::uint64_t>(1, d_sampler.count(tallies.messages));
    }

    const Plan& d_plan;
    const Schedule& d_schedule;
    const RunOptions& d_options;
    Ledger d_ledger;
    Sampler d_sampler;
    Cohorts d_cohorts;
    Tallies d_informed;
    Tallies d_uninformed;
    std::vector<Tallies> d_tallies_when_informed;
    Slot d_now = 0;
};

} // namespace

RunResult run_statistical(const Plan& plan,
                          const std::shared_ptr<const Schedule>& schedule,
                          std::uint64_t seed,
                          const RunOptions& options)
{
    return StatisticalRun(plan, schedule, seed, options).run();
}

} // namespace gr::epicast
