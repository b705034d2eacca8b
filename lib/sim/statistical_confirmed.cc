// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "protocol/node_state.h"
#include "sim/engines.h"
#include "sim/epidemic.h"
#include "sim/result_builder.h"
#include "sim/step_group.h"

#include <numeric>
#include <utility>

namespace gr::epicast
{

namespace
{

/// `confirmed` carries counts from step to step, so no two nodes are alike. This draws
/// the spread as for the other algorithms, and then each node's own counts.
class ConfirmedRun
{
public:
    ConfirmedRun(const Plan& plan, const Schedule& schedule, std::uint64_t seed)
        : d_plan(plan), d_schedule(schedule), d_builder(plan), d_sampler(seed),
          d_nodes(plan.nodes()), d_awake(plan.nodes())
    {
        std::iota(d_awake.begin(), d_awake.end(), 0);
        d_nodes[plan.source()].informed = true;
        std::copy_if(d_awake.begin(), d_awake.end(), std::back_inserter(d_uninformed),
                     [&](NodeId id) { return id != plan.source(); });
    }

    RunResult run(const RunOptions& options) &&
    {
        Slot now = d_plan.first_slot();
        while (now < d_builder.end() && options.proceed_from(now)) {
            const Step step = d_plan.step_at(now);
            play(step);
            now = std::min(step.end, d_plan.limit());
        }
        d_builder.add_jamming(d_schedule.spent_before(std::min(now, d_builder.end())));
        return std::move(d_builder).result(now);
    }

private:
    /// What a node expects of a step, while there are beacons and after.
    struct Expectation {
        ExpectedCounts spreading;
        ExpectedCounts after;
        /// For a node that is informed in the step, the messages of `spreading` until
        /// then.
        std::vector<std::pair<NodeId, BinomialCount>> missed;
    };

    Expectation spread(const Step& step)
    {
        Expectation expected;
        const auto awake = static_cast<double>(d_awake.size());
        Epidemic epidemic(d_plan, d_schedule, step, d_awake.size() - d_uninformed.size(),
                          d_sampler);
        while (!epidemic.over()) {
            const Epidemic::Interval interval = epidemic.next(d_uninformed.size());
            const double share = static_cast<double>(interval.senders) / awake;
            ExpectedCounts& part = share < 1 ? expected.spreading : expected.after;
            part = part + expected_counts(
                              step, static_cast<double>(interval.to - interval.from),
                              true, {(awake - 1) * share, (awake - 1) * (1 - share)},
                              jammed_share(d_schedule, step, interval.from, interval.to));
            for (std::uint64_t k = 0; k < interval.informed; ++k) {
                NodeId& pick = d_uninformed[below(d_uninformed.size(), d_sampler.bits())];
                const NodeId id = std::exchange(pick, d_uninformed.back());
                d_uninformed.pop_back();
                expected.missed.emplace_back(id, expected.spreading.messages);
                d_builder.record({interval.to - 1, id, Event::Kind::informed});
            }
        }
        return expected;
    }

    void play(const Step& step)
    {
        const Expectation expected = spread(step);
        for (const NodeId id : d_awake)
            if (d_nodes[id].informed)
                end_step(id, step, expected,
                         d_sampler.count(expected.spreading.messages));
        for (const NodeId id : d_uninformed)
            end_step(id, step, expected, 0);
        for (const auto& [id, missed] : expected.missed) {
            d_nodes[id].informed = true;
            end_step(id, step, expected,
                     1 + d_sampler.count(expected.spreading.messages - missed));
        }
        d_awake.erase(std::remove_if(d_awake.begin(), d_awake.end(),
                                     [&](NodeId id) { return d_nodes[id].halted; }),
                      d_awake.end());
    }

    /// A node's last beacon is taken to come at the end of the spread.
    void end_step(NodeId id,
                  const Step& step,
                  const Expectation& expected,
                  std::uint64_t early_messages)
    {
        const ExpectedCounts whole = expected.spreading + expected.after;
        Counts counts;
        counts[Heard::message] = early_messages;
        if (const std::uint64_t beacons = d_sampler.count(whole.beacons)) {
            counts[Heard::beacon] = beacons - 1;
            counts.add(Heard::beacon);
        }
        counts[Heard::message] += d_sampler.count(expected.after.messages);
        counts[Heard::noise] = d_sampler.count(whole.noise);
        counts[Heard::silence] = d_sampler.count(whole.silence);
        NodeResult& result = d_builder.node(id);
        result.sends += d_sampler.count(whole.sends);
        for (const Heard heard :
             {Heard::silence, Heard::message, Heard::beacon, Heard::noise})
            result.count_of(heard) += counts[heard];
        if (step.end > d_plan.limit())
            return;

        const NodeStatus before = d_nodes[id];
        d_plan.algorithm().end_of_step_rule(d_nodes[id], step.thresholds.test(counts),
                                            step, d_plan.settings());
        for (const Event& change : changes_between(before, d_nodes[id], id, step.end - 1))
            d_builder.record(change);
    }

    const Plan& d_plan;
    const Schedule& d_schedule;
    ResultBuilder d_builder;
    Sampler d_sampler;
    std::vector<NodeStatus> d_nodes;
    std::vector<NodeId> d_awake;
    std::vector<NodeId> d_uninformed;
};

} // namespace

RunResult run_statistical_confirmed(const Plan& plan,
                                    const Schedule& schedule,
                                    std::uint64_t seed,
                                    const RunOptions& options)
{
    return ConfirmedRun(plan, schedule, seed).run(options);
}

} // namespace gr::epicast
