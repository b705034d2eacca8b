// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "sim/cohorts.h"
#include "sim/engines.h"
#include "sim/epidemic.h"
#include "sim/step_group.h"
#include "sim/typical_counts.h"

namespace gr::epicast
{
namespace
{

/// Goes through the plan a step, or a StepGroup, at a time.
class StatisticalRun
{
public:
    StatisticalRun(const Plan& plan,
                   const Schedule& schedule,
                   std::uint64_t seed,
                   const RunOptions& options)
        : d_plan(plan), d_schedule(schedule), d_options(options), d_builder(plan),
          d_sampler(seed),
          d_cohorts(plan.nodes(),
                    plan.source(),
                    d_sampler,
                    [this](const auto&... change) { on_change(change...); }),
          d_counts(plan.nodes(), d_builder, d_sampler)
    {
    }

    RunResult run() &&
    {
        while (d_now < d_builder.end() && d_options.proceed_from(d_now)) {
            d_step = d_plan.step_at(d_now);
            d_counts.start_relays(never);
            if (can_spread(d_step))
                play_epidemic(d_step);
            else
                play_step_group(d_step);
        }
        d_counts.start_relays(never);
        for (NodeId id = 0; id < d_plan.nodes(); ++id) {
            if (!d_builder.node(id).halted_at)
                d_counts.finish(id);
        }
        d_builder.add_jamming(d_schedule.spent_before(std::min(d_now, d_builder.end())));
        return std::move(d_builder).result(d_now);
    }

private:
    bool can_spread(const Step& step) const
    {
        return step.kind != Step::Kind::adv_step2 && d_cohorts.uninformed() > 0 &&
               d_cohorts.informed() > 0 &&
               free_cells(d_schedule, step, step.start, step.idle_from()) > 0;
    }

    void play_epidemic(const Step& step)
    {
        ExpectedCounts informed;
        ExpectedCounts uninformed;
        Epidemic epidemic(d_plan, d_schedule, step, d_cohorts.informed(), d_sampler);
        while (!epidemic.over() && d_now < d_builder.end()) {
            if (!d_options.proceed_from(d_now))
                return;
            const Epidemic::Interval interval = epidemic.next(d_cohorts.uninformed());
            const double rounds = static_cast<double>(interval.to - interval.from) /
                                  static_cast<double>(step.round_slots);
            const double jammed =
                jammed_share(d_schedule, step, interval.from, interval.to);
            const auto senders = static_cast<double>(interval.senders);
            const ExpectedCounts with =
                expected_counts(step, rounds, true, {senders - 1, 0}, jammed);
            const ExpectedCounts without =
                expected_counts(step, rounds, false, {senders, 0}, jammed);
            d_counts.add(with, without);
            informed = informed + with;
            uninformed = uninformed + without;
            d_now = interval.to;
            d_cohorts.inform(interval.informed);
            d_counts.start_relays(d_now);
        }
        end_step(step, test_probabilities(informed, step),
                 test_probabilities(uninformed, step));
    }

    void play_step_group(const Step& step)
    {
        const auto informed = static_cast<double>(d_cohorts.informed());
        const auto uninformed = static_cast<double>(d_cohorts.uninformed());
        const StepGroup group = step_group_from(
            d_plan, d_schedule, d_now, {std::max(informed - 1, 0.0), uninformed});
        ExpectedCounts without;
        TestProbabilities probabilities;
        if (uninformed > 0) {
            without = expected_counts(step, group.rounds, false,
                                      {informed, uninformed - 1}, group.jammed);
            probabilities = step.kind == Step::Kind::adv_step2
                                ? test_probabilities(without, step)
                                : group.probabilities;
        }
        d_counts.add(group.expected, without);
        end_step(group.last, group.probabilities, probabilities);
    }

    void end_step(const Step& step,
                  const TestProbabilities& informed,
                  const TestProbabilities& uninformed)
    {
        d_now = std::min(step.end, d_builder.end());
        d_counts.start_relays(never);
        if (d_now < step.end || step.kind == Step::Kind::adv_step1)
            return;
        d_cohorts.apply_rule(
            informed, uninformed, [&](NodeStatus& node, ThresholdTests tests) {
                d_plan.algorithm().end_of_step_rule(node, tests, step, d_plan.settings());
            });
    }

    void on_change(const std::vector<NodeId>& nodes,
                   const NodeStatus& before,
                   const NodeStatus& after)
    {
        std::vector<Event> changes = changes_between(before, after, 0, d_now - 1);
        for (const NodeId id : nodes) {
            for (Event& change : changes) {
                change.node = id;
                d_builder.record(change);
                if (change.kind == Event::Kind::informed)
                    d_counts.inform(id, d_now + relay_delay(d_plan, d_step),
                                    d_step.kind == Step::Kind::adv_step2);
                else if (change.kind == Event::Kind::halted)
                    d_counts.finish(id);
            }
        }
    }

    const Plan& d_plan;
    const Schedule& d_schedule;
    const RunOptions& d_options;
    ResultBuilder d_builder;
    Sampler d_sampler;
    Cohorts d_cohorts;
    TypicalCounts d_counts;
    Step d_step;
    Slot d_now = d_plan.first_slot();
};

} // namespace

RunResult run_statistical(const Plan& plan,
                          const Schedule& schedule,
                          std::uint64_t seed,
                          const RunOptions& options)
{
    if (plan.traits().confirms)
        return run_statistical_confirmed(plan, schedule, seed, options);
    return StatisticalRun(plan, schedule, seed, options).run();
}

} // namespace gr::epicast
