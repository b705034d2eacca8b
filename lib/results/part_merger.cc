// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/part_merger.h"

#include "protocol/plan.h"

#include <utility>

namespace gr::epicast
{

PartMerger::PartMerger(const Settings& settings)
    : d_blank(make_result(settings)), d_superframes(settings.protocol.superframes),
      d_nodes(settings.protocol.nodes)
{
    d_blank.run.variant = Plan(settings.protocol).variant();
}

void PartMerger::add(Result part)
{
    d_nodes.at(part.node.value()).parts.push_back(std::move(part));
}

std::optional<Result> PartMerger::take()
{
    std::uint64_t first = never;
    for (const Node& node : d_nodes) {
        if (!node.parts.empty())
            first = std::min(first, node.parts.front().run.superframe.value_or(0));
        else if (!node.is_closed)
            return std::nullopt;
    }
    // A run in which no node left a result still has one.
    if (std::exchange(d_has_given, true) && first == never)
        return std::nullopt;

    std::vector<Result> parts;
    for (Node& node : d_nodes) {
        if (!node.parts.empty() &&
            node.parts.front().run.superframe.value_or(0) == first) {
            parts.push_back(std::move(node.parts.front()));
            node.parts.pop_front();
        }
    }
    Result merged = merged_result(d_blank, parts);
    if (parts.empty() && d_superframes.is_series())
        merged.run.superframe = 0;
    return merged;
}

} // namespace gr::epicast
