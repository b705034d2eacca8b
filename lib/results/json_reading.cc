// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/json.h"

#include "text/file.h"
#include "text/words.h"

#include <nlohmann/json.hpp>

namespace gr::epicast
{
namespace
{

using Json = nlohmann::ordered_json;

/// The library would turn -1 or 0.5 into a count silently.
std::uint64_t count_of(const Json& json)
{
    if (!json.is_number_unsigned())
        throw input_error("expected a count, not " + in_quotes(json.dump()));
    return json.get<std::uint64_t>();
}

std::optional<Slot> time_of(const Json& json)
{
    return json.is_null() ? std::nullopt : std::optional(count_of(json));
}

Value value_from(const Json& json)
{
    if (json.is_null())
        return {};
    if (json.is_boolean())
        return json.get<bool>();
    if (json.is_number_unsigned())
        return json.get<std::uint64_t>();
    if (json.is_number())
        return json.get<double>();
    if (json.is_array())
        return json.get<std::vector<double>>();
    return json.get<std::string>();
}

Values values_from(const Json& json)
{
    Values values;
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>())
        values.emplace_back(key, value_from(value));
    return values;
}

Outcome outcome_named(const std::string& name)
{
    if (const auto outcome = outcome_names.find(name))
        return *outcome;
    throw input_error("unknown outcome " + in_quotes(name));
}

RunResult run_from(const Json& json)
{
    RunResult run{json.at("variant"), outcome_named(json.at("outcome")),
                  count_of(json.at("slots")), count_of(json.at("jammer_cost"))};
    for (const auto& node : json.at("per_node"))
        run.nodes.push_back({time_of(node.at("informed_at")),
                             time_of(node.at("helper_at")), time_of(node.at("halted_at")),
                             count_of(node.at("sends")), count_of(node.at("silence")),
                             count_of(node.at("messages")), count_of(node.at("beacons")),
                             count_of(node.at("noise")), node.value("confirmed", false)});
    if (run.nodes.empty())
        throw input_error("per_node is empty");
    run.confirms = json.at("per_node").front().contains("confirmed");
    run.source =
        std::min<std::uint64_t>(count_of(json.value("source", Json(0U))), UINT32_MAX);
    run.superframe = time_of(json.value("superframe", Json()));
    return run;
}

RadioRecord radio_from(const Json& json)
{
    RadioRecord radio;
    const Json figures = json.value("radio", Json::object()),
               levels = json.value("snr_db", Json::object());
    for (const auto& [name, value] : figures.get_ref<const Json::object_t&>()) {
        // A name that ends in a unit is no count.
        if (ends_with(name, "_s") || ends_with(name, "_us") || ends_with(name, "_db"))
            radio.peaks[name] = value.get<double>();
        else
            radio.counts[name] = count_of(value);
    }
    for (const auto& [sender, snr_db] : levels.get_ref<const Json::object_t&>())
        radio.snr_db[count_of(Json::parse(sender))] = snr_db.get<double>();
    return radio;
}

IqResult iq_from(const Json& json)
{
    IqResult iq;
    for (const auto& hash : json.at("delivered_sha256"))
        iq.delivered_sha256.push_back(
            hash.is_null() ? std::nullopt : std::optional(hash.get<std::string>()));
    if (iq.delivered_sha256.size() != json.at("per_node").size())
        throw input_error("delivered_sha256 and per_node differ in length");
    const RadioRecord own = radio_from({{"radio", json.at("radio")}});
    iq.radio = own.counts;
    iq.peaks = own.peaks;
    for (const Json& node : json.at("per_node"))
        iq.radios.push_back(radio_from(node));
    iq.slot_seconds = json.at("slot_seconds");
    iq.jammer_cost_measured = json.value("jammer_cost_measured", false);
    iq.live_controls = json.value("live_controls", iq.live_controls);
    iq.warnings = json.value("warnings", iq.warnings);
    if (!json.value("unheard", Json()).is_null())
        iq.unheard = json["unheard"].get<std::vector<NodeId>>();
    iq.fault = json.value("fault", "");
    if (const Json message = json.value("message", Json()); !message.is_null()) {
        const Json& confirmed = message.at("confirmed");
        iq.message = {static_cast<std::uint32_t>(count_of(message.at("sequence"))),
                      count_of(message.at("bytes")), time_of(message.at("attempt")),
                      confirmed.is_null() ? std::nullopt
                                          : std::optional(confirmed.get<bool>())};
    }
    return iq;
}

Result result_from(const Json& json)
{
    if (json.at("format") != 1)
        throw input_error("this release reads format 1, not " +
                          in_quotes(json.at("format").dump()));
    Result result{values_from(json.at("scenario")),
                  level_named(json.at("level")),
                  json.at("engine"),
                  count_of(json.at("trial")),
                  count_of(json.at("seed")),
                  run_from(json)};
    if (json.contains("node"))
        result.node = std::min<std::uint64_t>(count_of(json.at("node")), UINT32_MAX);
    if (json.contains("delivered_sha256"))
        result.iq = iq_from(json);
    return result;
}

template <typename Read>
auto read_json(std::string_view text, const std::string& name, const Read& read)
{
    const auto keep_shallow = [](int depth, Json::parse_event_t, Json&) {
        if (depth > 8)
            throw input_error("nested more deeply than the limit of 8");
        return true;
    };
    return located_at(name, [&] {
        try {
            return read(Json::parse(text, keep_shallow));
        } catch (const Json::exception& error) {
            throw input_error(std::string("not JSON as epicast writes it: ") +
                              error.what());
        }
    });
}

} // namespace

Result parse_result(std::string_view json, const std::string& name)
{
    return read_json(json, name, result_from);
}

JamReport parse_jam_report(std::string_view text)
{
    return read_json(text, "the jammer's result", [](const Json& json) {
        return JamReport{outcome_named(json.at("outcome")),
                         count_of(json.at("jammer_cost")),
                         count_of(json.at("late_bursts")),
                         time_of(json.value("superframe", Json())), radio_from(json)};
    });
}

Values parse_scenario(std::string_view json, const std::string& name)
{
    return read_json(json, name, values_from);
}

} // namespace gr::epicast
