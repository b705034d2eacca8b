// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/summary.h"

#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace gr::epicast
{
namespace
{

constexpr std::size_t max_nodes_shown = 16;
constexpr double bar_width = 30;

std::string setting_text(const Values& scenario, const std::string& key)
{
    const auto value = value_of(scenario, key);
    const auto* count = std::get_if<std::uint64_t>(&value);
    return count ? with_commas(*count) : value_text(value);
}

std::string slot_text(const std::optional<Slot>& slot)
{
    return slot ? with_commas(*slot) : "-";
}

std::string outcome_line(const Result& result, const Totals& totals)
{
    const auto& run = result.run;
    auto slots = with_commas(run.slots) + " slots";
    if (result.iq)
        slots +=
            " (" + duration_text(run.slots * result.iq->slot_seconds) + " of air time)";
    if (result.node)
        return fmt::format("{}: node {} is {}informed and has {}halted, after {}\n",
                           outcome_names.of(run.outcome), *result.node,
                           totals.informed ? "" : "not ", totals.halted ? "" : "not ",
                           slots);
    return fmt::format("{}: {} of {} nodes informed and {} halted, after {}\n",
                       outcome_names.of(run.outcome), with_commas(totals.informed),
                       with_commas(run.nodes.size()), with_commas(totals.halted), slots);
}

std::string node_table(const Result& result, const Totals& totals, std::size_t shown)
{
    const auto& run = result.run;
    const double max =
        std::max({totals.max_node_cost, run.jammer_cost, std::uint64_t{1}});
    const auto bar = [&](std::uint64_t cost) {
        return std::string(std::ceil(cost / max * bar_width), '#');
    };
    const bool has_helpers =
        std::any_of(run.nodes.begin(), run.nodes.end(),
                    [](const auto& node) { return node.helper_at.has_value(); });

    TableRows rows = {
        {"node", "informed at", has_helpers ? "helper at" : "", "halted at", "energy"}};
    for (std::size_t i = 0; i < shown; ++i) {
        const auto& node = run.nodes[i];
        const auto index = result.node.value_or(0) + i;
        rows.push_back(
            {std::to_string(index),
             node.informed_at == Slot{0} ? "source" : slot_text(node.informed_at),
             has_helpers ? slot_text(node.helper_at) : "", slot_text(node.halted_at),
             with_commas(node.cost()), bar(node.cost())});
    }
    if (shown < run.nodes.size())
        rows.push_back({"..."});
    if (!result.node || result.level != Level::air) // a radio cannot tell what she spent
        rows.push_back(
            {"jammer", "", "", "", with_commas(run.jammer_cost), bar(run.jammer_cost)});
    return table_text(rows, ">>>>><");
}

std::string energy_lines(const RunResult& run, const Totals& totals)
{
    auto text = fmt::format(
        "Last informed at slot {}. Energy of a node: {} on average, {} at most.\n",
        slot_text(totals.last_informed_slot),
        with_commas(std::llround(totals.mean_node_cost)),
        with_commas(totals.max_node_cost));
    if (run.jammer_cost > 0 && totals.max_node_cost > 0) {
        const double ratio = 1.0 * run.jammer_cost / totals.max_node_cost;
        text += fmt::format("The jammer spent {} times as much as the busiest node.\n",
                            ratio < 100 ? fmt::format("{:.3g}", ratio)
                                        : with_commas(std::llround(ratio)));
    }
    return text;
}

std::string confirmation_lines(const Result& result, const Totals& totals)
{
    const auto& nodes = result.run.nodes;
    const auto source =
        std::find_if(nodes.begin(), nodes.end(),
                     [](const NodeResult& node) { return node.informed_at == Slot{0}; });
    const std::string who =
        result.node
            ? std::string(totals.confirmed > 0 ? "This node has" : "This node has no")
            : fmt::format("{} of {} nodes, {}, have", with_commas(totals.confirmed),
                          with_commas(nodes.size()),
                          source != nodes.end() && source->confirmed
                              ? "the source among them"
                              : "but not the source");
    std::string text =
        wrapped((totals.confirmed == 0 && !result.node ? "No node has" : who) +
                    " evidence that every node in range is informed.",
                0);
    if (!result.iq || !result.iq->unheard || result.iq->unheard->empty())
        return text;
    const std::vector<NodeId>& unheard = *result.iq->unheard;
    return text +
           wrapped(fmt::format("Warning: the source never heard node{} {}, which may be "
                               "out of range, and uninformed.",
                               unheard.size() > 1 ? "s" : "", fmt::join(unheard, ", ")),
                   0);
}

std::string iq_lines(const IqResult& iq)
{
    std::map<std::string, std::size_t> holders;
    for (const auto& hash : iq.delivered_sha256)
        if (hash)
            ++holders[*hash];
    std::string text;
    for (const auto& [hash, count] : holders)
        text += fmt::format("{} the message with SHA-256 {}...\n",
                            iq.delivered_sha256.size() == 1 ? "It holds"
                            : count == 1                    ? "1 node holds"
                                         : fmt::format("{} nodes hold", count),
                            hash.substr(0, 16));
    std::vector<std::string> departures;
    for (auto [name, count] : std::vector<std::pair<std::string, std::uint64_t>>(
             iq.radio.begin(), iq.radio.end())) {
        std::replace(name.begin(), name.end(), '_', ' ');
        if (count > 0)
            departures.push_back(name + " " + with_commas(count));
    }
    if (!departures.empty())
        text += wrapped("Radio: " + joined(departures, ", ") + ".", 0);
    if (const auto error = iq.peaks.find("max_timing_error_us"); error != iq.peaks.end())
        text += fmt::format("Every burst was within {:.3g} us of node 0's slots.\n",
                            error->second);
    if (iq.jammer_cost_measured)
        text += "The jammer's energy is measured: the cells in which her samples can be "
                "heard.\n";
    if (!iq.live_controls.empty())
        text += wrapped(
            "Changed by live controls: " +
                joined({iq.live_controls.begin(), iq.live_controls.end()}, ", ") + ".",
            0);
    for (const std::string& warning : iq.warnings)
        text += wrapped("Warning: " + warning + ".", 0);
    return iq.fault.empty() ? text : text + wrapped("Fault: " + iq.fault + ".", 0);
}

} // namespace

std::string headline(const std::string& variant, const Values& scenario)
{
    const auto setting = [&](const char* key) { return setting_text(scenario, key); };
    auto text = fmt::format("{}, {} profile, {} nodes", variant,
                            setting("protocol.profile"), setting("network.nodes"));
    if (const auto channels = setting("network.channels"); !channels.empty())
        text += ", C = " + channels;
    const auto strategy = setting("jammer.strategy"), budget = setting("jammer.budget");
    if (strategy == "none")
        return text + ", no jammer\n";
    return text + ", " + strategy + " jammer" +
           (budget.empty() ? "" : " with T = " + budget) + "\n";
}

std::string summary_text(const Result& result, bool every_node)
{
    const auto& run = result.run;
    const auto totals = totals_of(run);
    const auto shown =
        every_node ? run.nodes.size() : std::min(run.nodes.size(), max_nodes_shown);
    std::string title = headline(run.variant, result.scenario);
    if (result.iq && result.iq->jammer_cost_measured &&
        setting_text(result.scenario, "jammer.strategy") == "none")
        title.replace(title.rfind("no jammer"), std::string::npos,
                      "outside interference\n");
    return title + "\n" + node_table(result, totals, shown) + "\n" +
           (result.node ? "" : energy_lines(run, totals)) +
           (run.confirms ? confirmation_lines(result, totals) : "") +
           (result.iq ? iq_lines(*result.iq) : "") + outcome_line(result, totals);
}

} // namespace gr::epicast
