// SPDX-License-Identifier: GPL-3.0-or-later
// An algorithm and two jammers of the kinds that docs/architecture.md shows how to add.
#include "sim/trials.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

namespace
{

/// Reactive: jams whatever carries energy.
class Reactive final : public Jammer
{
    using Jammer::Jammer;
    std::vector<Channel> choose(Slot, const std::vector<Channel>& busy) override
    {
        return busy;
    }
};

/// Adaptive: wants channels 3, 0, 3 and 1 in the slot after a node is informed.
class AfterDelivery final : public Jammer
{
    using Jammer::Jammer;
    void observe(const Event& event) override
    {
        if (event.kind == Event::Kind::informed)
            d_due = event.slot + 1;
    }
    std::vector<Channel> choose(Slot slot, const std::vector<Channel>&) override
    {
        return slot == d_due ? std::vector<Channel>{3, 0, 3, 1} : std::vector<Channel>{};
    }
    Slot d_due = never;
};

template <typename Watching>
const Strategy strategy_of{[](const JammerSettings& settings,
                              const Plan&,
                              std::uint64_t) -> std::shared_ptr<Jammer> {
    return std::make_shared<Watching>(budget_of(settings));
}};

/// Sends a beacon while uninformed, and halts once it has heard five messages in a row.
class FiveInARow final : public Algorithm
{
    Traits traits() const override { return {"FiveInARow", false, /*repeats=*/true}; }
    void add_steps(const ProtocolSettings&, StepList& steps) const override
    {
        steps.append({Step::Kind::iteration, 1, 0, 100, 1, 0.5});
    }
    Action slot_rule(const Step&, bool informed, unsigned coin) const override
    {
        return coin == 1  ? Action::listen
               : informed ? Action::send_message
                          : Action::send_beacon;
    }
    void feedback_rule(NodeStatus& node, const Step&, Heard feedback) const override
    {
        node.informed = node.informed || feedback == Heard::message;
        node.variables[0] = feedback == Heard::beacon
                                ? 0
                                : node.variables[0] + (feedback == Heard::message);
    }
    void end_of_step_rule(NodeStatus& node,
                          ThresholdTests,
                          const Step&,
                          const ProtocolSettings&) const override
    {
        node.halted = node.variables[0] >= 5;
    }
};

} // namespace

QA_TEST(a_reactive_jammer_pays_for_the_sources_sends_and_leaves_all_uninformed)
{
    const RunResult run = run_trial({Plan({6}), {&strategy_of<Reactive>, 1'000'000}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::uninformed_halt);
    CPPUNIT_ASSERT_EQUAL(run.nodes[0].sends, run.jammer_cost);
    for (NodeId node = 1; node < 6; ++node)
        CPPUNIT_ASSERT(!run.nodes[node].informed_at);
}

QA_TEST(an_adaptive_jammer_sees_earlier_slots_and_is_held_to_her_budget)
{
    std::vector<Event> jams;
    const RunResult run = run_trial({Plan({2}), {&strategy_of<AfterDelivery>, 2}}, 1,
                                    {[&](const Event& event) {
                                        if (event.kind == Event::Kind::jam)
                                            jams.push_back(event);
                                    }});
    CPPUNIT_ASSERT(run.jammer_cost == 2 && jams.size() == 2);
    CPPUNIT_ASSERT(jams[0].channel == 0 && jams[1].channel == 3);
    CPPUNIT_ASSERT(jams[0].slot == run.nodes[1].informed_at);
}

QA_TEST(a_new_algorithm_runs_on_the_reference_engine)
{
    const FiveInARow algorithm;
    const Experiment experiment{Plan({2, {}, &algorithm}), {&strategies::uniform, 250}};
    check_feasible(experiment);
    const RunResult run = run_trial(experiment, 1);
    // Half of the third step is free, and each node hears the other in a quarter of that.
    CPPUNIT_ASSERT(run.outcome == Outcome::success && run.slots == 300);
    CPPUNIT_ASSERT(run.variant == "FiveInARow" && run.nodes[1].informed_at > Slot{250});
}

QA_TEST(what_only_the_reference_engine_can_follow_is_refused_elsewhere)
{
    const FiveInARow algorithm;
    const JammerSettings reactive{&strategy_of<Reactive>, 9};
    QA_ASSERT_THROWS(check_feasible({Plan({2, {}, &algorithm}), {}, Engine::statistical}),
                     input_error, "--engine exact");
    QA_ASSERT_THROWS(check_feasible({Plan({2}), reactive, Engine::statistical}),
                     input_error, "watches the nodes");
    QA_ASSERT_THROWS(make_schedule(reactive, Plan({2}), 1), input_error,
                     "watches the nodes");
}
