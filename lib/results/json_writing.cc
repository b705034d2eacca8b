// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/json.h"

#include "results/run_estimate.h"
#include "sim/result.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace gr::epicast
{
namespace
{

using Json = nlohmann::ordered_json;

/// A message need not be UTF-8, but JSON must.
std::string dumped(const Json& json)
{
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <typename T>
Json or_null(const std::optional<T>& value)
{
    return value ? Json(*value) : Json();
}

struct ValueJson {
    Json operator()(std::monostate) const { return nullptr; }
    template <typename T>
    Json operator()(const T& value) const
    {
        return value;
    }
};

Json scenario_object(const Values& scenario)
{
    Json::object_t object;
    object.reserve(scenario.size());
    for (const auto& [key, value] : scenario)
        if (const auto* list = std::get_if<std::vector<double>>(&value);
            list != nullptr && key == "network.sources")
            object.emplace_back(key, std::vector<NodeId>(list->begin(), list->end()));
        else
            object.emplace_back(key, std::visit(ValueJson{}, value));
    return object;
}

/// To a hundredth, which is finer than any of them is known.
double rounded_figure(double value) { return std::round(100 * value) / 100; }

Json figures_object(const std::map<std::string, std::uint64_t>& counts,
                    const std::map<std::string, double>& peaks)
{
    Json object = counts;
    for (const auto& [name, value] : peaks)
        object[name] = rounded_figure(value);
    return object;
}

void add_radio(Json& node, const RadioRecord& radio)
{
    if (!radio.counts.empty())
        node["radio"] = figures_object(radio.counts, radio.peaks);
    for (const auto& [sender, snr_db] : radio.snr_db)
        node["snr_db"][std::to_string(sender)] = rounded_figure(snr_db);
}

Json node_object(NodeId index, const NodeResult& node, bool confirms)
{
    Json object = {{"node", index},
                   {"informed_at", or_null(node.informed_at)},
                   {"helper_at", or_null(node.helper_at)},
                   {"halted_at", or_null(node.halted_at)},
                   {"cost", node.cost()},
                   {"sends", node.sends},
                   {"listens", node.listens()},
                   {"silence", node.silence},
                   {"messages", node.messages},
                   {"beacons", node.beacons},
                   {"noise", node.noise}};
    if (confirms)
        object["confirmed"] = node.confirmed;
    return object;
}

void add_run(Json& json, const RunResult& run)
{
    const auto totals = totals_of(run);
    json["variant"] = run.variant;
    json["outcome"] = outcome_names.of(run.outcome);
    json["slots"] = run.slots;
    json["nodes"] = run.nodes.size();
    json["informed"] = totals.informed;
    json["halted"] = totals.halted;
    json["last_informed_slot"] = or_null(totals.last_informed_slot);
    json["max_node_cost"] = totals.max_node_cost;
    json["mean_node_cost"] = totals.mean_node_cost;
    json["jammer_cost"] = run.jammer_cost;
}

Json message_object(const MessageRecord& message)
{
    return {{"sequence", message.sequence},
            {"bytes", message.bytes},
            {"attempt", or_null(message.attempt)},
            {"confirmed", or_null(message.confirmed)}};
}

void add_iq(Json& json, const IqResult& iq)
{
    json["slot_seconds"] = iq.slot_seconds;
    auto& hashes = json["delivered_sha256"] = Json::array();
    for (const auto& hash : iq.delivered_sha256)
        hashes.push_back(or_null(hash));
    json["radio"] = figures_object(iq.radio, iq.peaks);
    json["unheard"] = or_null(iq.unheard);
    json["jammer_cost_measured"] = iq.jammer_cost_measured;
    json["live_controls"] = iq.live_controls;
    if (!iq.warnings.empty())
        json["warnings"] = iq.warnings;
    if (!iq.fault.empty())
        json["fault"] = iq.fault;
}

Json radio_object(const RunEstimate& run)
{
    const Layout& layout = *run.layout;
    std::vector<double> offsets;
    for (Channel channel = 0; channel < layout.channels(); ++channel)
        offsets.push_back(layout.channel_offset_hz(channel));
    return {{"sample_rate", layout.sample_rate()},
            {"slot_samples", layout.slot_samples()},
            {"slot_seconds", layout.slot_seconds()},
            {"payload_bytes", layout.payload_bytes()},
            {"guard_seconds", layout.guard_seconds()},
            {"clock_ppm", run.clock_ppm},
            {"seconds_inside_guard", run.seconds_inside_guard()},
            {"channel_width_hz", layout.channel_width_hz()},
            {"channel_offsets_hz", offsets}};
}

} // namespace

std::string run_estimate_json(const RunEstimate& run)
{
    Json steps = Json::array();
    for (const auto& step : run.steps)
        steps.push_back({{"index", step.index},
                         {"i", step.i},
                         {"j", step.j},
                         {"start", step.start},
                         {"end", step.end},
                         {"rounds", step.rounds},
                         {"width", step.width},
                         {"p", step.p},
                         {"channels", step.channels}});
    Json expected;
    if (const auto& estimate = run.estimate)
        expected = {{"halts", estimate->ends},
                    {"slots", estimate->slots},
                    {"seconds", run.layout ? Json(run.seconds()) : Json()},
                    {"node_cost", estimate->node_cost},
                    {"jammer_cost", estimate->jammer_cost}};
    return dumped(
        {{"format", 1},
         {"kind", "plan"},
         {"level", level_names.of(run.level)},
         {"variant", run.variant},
         {"steps", steps},
         {"radio", run.layout ? radio_object(run) : Json()},
         {"expected", expected},
         {"warnings", run.warnings},
         {"idle_duty_cycle",
          run.idle_cost ? Json(*run.idle_cost /
                               static_cast<double>(run.superframes.slots.value_or(1)))
                        : Json()},
         {"scenario", scenario_object(run.scenario)}});
}

std::string jam_report_json(const JamReport& report, const Values& scenario)
{
    Json json = {{"format", 1},
                 {"kind", "jammer"},
                 {"outcome", outcome_names.of(report.outcome)},
                 {"jammer_cost", report.cost},
                 {"late_bursts", report.late_bursts}};
    if (report.superframe)
        json["superframe"] = *report.superframe;
    add_radio(json, report.radio);
    json["scenario"] = scenario_object(scenario);
    return dumped(json);
}

std::string scenario_json(const Values& scenario)
{
    return dumped(scenario_object(scenario));
}

std::string result_json(const Result& result, bool per_node)
{
    Json json = {{"format", 1},
                 {"level", level_names.of(result.level)},
                 {"engine", result.engine},
                 {"trial", result.trial},
                 {"seed", result.seed}};
    if (result.node)
        json["node"] = *result.node;
    add_run(json, result.run);
    if (!result.node) { // one node cannot tell
        const auto held = invariants_of(result.run);
        json["invariants"] = {
            {"informed_before_first_helper", held.informed_before_first_helper},
            {"helpers_before_first_halt", held.helpers_before_first_halt}};
    }
    if (result.iq)
        add_iq(json, *result.iq);
    // New fields come last, so that the columns of a sweep's CSV keep their places.
    json["confirmed"] = totals_of(result.run).confirmed;
    if (result.run.superframe)
        json["superframe"] = *result.run.superframe;
    if (result.run.superframe || result.run.source != 0)
        json["source"] = result.run.source;
    if (result.run.superframe && result.iq)
        json["message"] =
            result.iq->message ? message_object(*result.iq->message) : Json();
    json["scenario"] = scenario_object(result.scenario);

    auto text = dumped(json);
    if (!per_node && !result.iq)
        return text;
    // Node by node, since a tree of a million nodes would take a gigabyte.
    text.back() = ',';
    text += "\"per_node\":[";
    const auto& nodes = result.run.nodes;
    for (NodeId i = 0; i < nodes.size(); ++i) {
        Json node =
            node_object(result.node.value_or(0) + i, nodes[i], result.run.confirms);
        if (result.iq && i < result.iq->radios.size())
            add_radio(node, result.iq->radios[i]);
        text += (i ? "," : "") + dumped(node);
    }
    return text += "]}";
}

} // namespace gr::epicast
