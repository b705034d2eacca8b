// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/user_jammer.h"

#include "api/experiment.h"
#include "api/scenario_impl.h"
#include "results/json.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

namespace
{

class UserJammer final : public Jammer
{
public:
    UserJammer(const Plan& plan,
               std::uint64_t budget,
               std::uint64_t trial,
               const ChooseChannels& choose)
        : Jammer(budget), d_plan(plan), d_step(plan.step(0)),
          d_choose(choose), d_seen{trial}
    {
    }

    void observe(const Event& event) override
    {
        if (event.kind != Event::Kind::jam && unspent() > 0)
            d_seen.events.push_back(
                {event_names.of(event.kind), event.node, event.channel,
                 event.is_listen() ? heard_names.of(event.heard) : nullptr});
    }

private:
    std::vector<Channel> choose(Slot slot, const std::vector<Channel>& busy) override
    {
        if (slot >= d_step.end)
            d_step = d_plan.step_at(slot);
        d_seen = {d_seen.trial,
                  slot,
                  unspent(),
                  d_step.index,
                  d_step.start,
                  d_step.end,
                  d_step.channels,
                  d_step.p,
                  std::move(d_seen.events),
                  busy};
        if (slot == d_plan.first_slot())
            d_seen.source = d_plan.source();
        std::vector<Channel> channels = d_choose(d_seen);
        d_seen.events.clear();
        return channels;
    }

    const Plan& d_plan;
    Step d_step;
    const ChooseChannels& d_choose;
    SeenSlot d_seen;
};

} // namespace

std::vector<std::string> simulate_against(const scenario::sptr& scenario,
                                          const std::string& engine,
                                          std::uint64_t trials,
                                          std::uint64_t first_trial,
                                          bool per_node,
                                          const ChooseChannels& choose,
                                          const std::function<void()>& poll)
{
    const Settings& settings = settings_of(scenario);
    if (value_named(engine_names, "the engine", engine) == Engine::statistical)
        throw input_error(
            "the statistical engine draws a whole step at once, so it cannot ask a "
            "jammer of your own about each slot; use the exact engine");
    if (settings.jammer.strategy != &strategies::uniform ||
        settings.is_given("jammer.strategy"))
        throw input_error("a jammer of your own needs jammer.budget, and no "
                          "jammer.strategy or jammer.file");
    check_trials({0, first_trial, trials}, max_trials_in_memory);
    check_results_fit(settings, trials);
    const Experiment experiment = make_experiment(settings, "reference");

    Result result = blank_result(settings, experiment);
    for (auto& [key, value] : result.scenario)
        if (key == "jammer.strategy")
            value = std::string("python");
    std::uint16_t events = 0;
    const RunOptions options{[&](const Event&) {
        if (++events == 0)
            poll();
    }};
    std::vector<std::string> lines;
    const std::uint64_t count = settings.protocol.superframes.count;
    while (lines.size() < trials * count) {
        result.trial = settings.trial + first_trial + lines.size() / count;
        result.seed = trial_seed(settings.given_seed, result.trial);
        const Plan plan = experiment.plan.for_superframe(lines.size() % count);
        UserJammer jammer(plan, budget_of(settings.jammer), result.trial, choose);
        result.run = run_reference(
            plan, jammer, superframe_seed(result.seed, plan.superframe()), options);
        lines.push_back(result_json(result, per_node));
    }
    return lines;
}

} // namespace gr::epicast
