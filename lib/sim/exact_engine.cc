// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engines.h"
#include "sim/window_player.h"

namespace gr::epicast
{
namespace
{

/// Applies the step's rule to each node, and drops those that halt.
void end_step(std::vector<NodeState*>& awake, Ledger& ledger, const EventSink& sink)
{
    for (NodeState* node : awake) {
        for (const Event& change : node->end_step()) {
            ledger.record(change);
            if (sink)
                sink(change);
        }
    }
    const auto halted = [](const NodeState* node) { return node->halted(); };
    awake.erase(std::remove_if(awake.begin(), awake.end(), halted), awake.end());
}

} // namespace

RunResult run_exact(const Plan& plan,
                    const std::shared_ptr<const Schedule>& schedule,
                    std::uint64_t seed,
                    const RunOptions& options)
{
    std::vector<NodeState> nodes;
    std::vector<NodeState*> awake;
    nodes.reserve(plan.nodes());
    for (NodeId id = 0; id < plan.nodes(); ++id)
        awake.push_back(&nodes.emplace_back(plan, id, RandomStream(seed, id)));

    Ledger ledger(plan, schedule);
    WindowPlayer player(*schedule, ledger, options.sink);
    Slot now = 0;
    while (now < ledger.end() && options.proceed_from(now)) {
        const Step step = awake.front()->step();
        const Window window = next_window(plan, *schedule, step, now, awake);
        player.play(window, awake);
        now = window.end;
        if (now == step.end)
            end_step(awake, ledger, options.sink);
    }
    return std::move(ledger).result(now);
}

} // namespace gr::epicast
