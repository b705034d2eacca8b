// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/sigmf.h"

#include "results/json.h"
#include "scenario/parts.h"

#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace gr::epicast
{
namespace
{

using Json = nlohmann::ordered_json;

constexpr int format_version = 1;
constexpr std::string_view meta_ending = ".sigmf-meta", data_ending = ".sigmf-data";

double centre_hz(const Settings& settings)
{
    return settings.usrp.frequency_hz.value_or(0);
}

Json global_json(const Settings& settings, const Layout& layout)
{
    const Json extension = {
        {"name", "epicast"}, {"version", "1.0.0"}, {"optional", true}};
    return {{"core:datatype", "cf32_le"},
            {"core:version", "1.2.5"},
            {"core:sample_rate", layout.sample_rate()},
            {"core:recorder", "gr-epicast"},
            {"core:description", settings.level == Level::air
                                     ? "A broadcast, as one of its nodes received it"
                                     : "A simulated broadcast, as an observer sees it"},
            {"core:extensions", Json::array({extension})},
            {"epicast:format", format_version},
            {"epicast:level", level_names.of(settings.level)},
            {"epicast:trial", settings.trial},
            {"epicast:scenario", Json::parse(scenario_json(values_in_force(settings)))}};
}

Json annotation_json(const Annotation& note,
                     std::uint64_t slot_begins,
                     const Settings& settings,
                     const Layout& layout)
{
    const double middle = centre_hz(settings) + layout.channel_offset_hz(note.channel);
    const bool is_frame = note.node.has_value();
    Json json = {
        {"core:sample_start",
         slot_begins + (is_frame ? layout.burst_offset() : layout.jam_offset())},
        {"core:sample_count", is_frame ? layout.burst_samples() : layout.jam_samples()},
        {"core:freq_lower_edge", middle - layout.channel_width_hz() / 2},
        {"core:freq_upper_edge", middle + layout.channel_width_hz() / 2},
        {"core:label", note.label},
        {"epicast:slot", note.slot},
        {"epicast:channel", note.channel}};
    if (is_frame)
        json["epicast:node"] = *note.node;
    return json;
}

/// Keeps annotations out of memory, and refuses nesting that would overflow the stack.
bool keep_in_metadata(int depth, Json::parse_event_t event, Json& parsed)
{
    if (depth > 32)
        throw input_error("it nests too deeply");
    return !(depth == 1 && event == Json::parse_event_t::key && parsed == "annotations");
}

std::uint64_t integer_at(const Json& object, const char* key)
{
    if (!object.at(key).is_number_unsigned())
        throw input_error(std::string(key) + " must be a whole number");
    return object.at(key);
}

std::optional<std::uint64_t> optional_integer(const Json& object, const char* key)
{
    return object.contains(key) ? std::optional(integer_at(object, key)) : std::nullopt;
}

SigmfMetadata metadata_in(const Json& json)
{
    const Json& global = json.at("global");

    if (!global.contains("core:datatype"))
        throw input_error("it has no core:datatype");
    if (optional_integer(global, "core:num_channels").value_or(1) != 1)
        throw input_error("its core:num_channels is not 1");

    SigmfMetadata metadata{global.contains("epicast:format")};
    if (metadata.has_scenario) {
        if (integer_at(global, "epicast:format") > format_version)
            throw input_error("its format is that of a later release");
        metadata.level = level_named(global.at("epicast:level"));
        metadata.trial = integer_at(global, "epicast:trial");
        metadata.scenario =
            parse_scenario(global.at("epicast:scenario").dump(), "scenario");
    }
    metadata.format = SampleFormat(global.at("core:datatype").get<std::string>());
    if (global.contains("core:sample_rate"))
        metadata.sample_rate = global["core:sample_rate"];
    metadata.dataset = global.value("core:dataset", "");
    if (metadata.dataset.find('/') != std::string::npos)
        throw input_error("its core:dataset is not a file beside it");
    metadata.trailing_bytes = optional_integer(global, "core:trailing_bytes").value_or(0);
    const std::uint64_t offset = optional_integer(global, "core:offset").value_or(0);
    for (const Json& capture : metadata.has_scenario
                                   ? json.at("captures")
                                   : json.value("captures", Json::array())) {
        auto first = optional_integer(capture, "core:sample_start");
        if (first && *first < offset)
            throw input_error("a capture begins before core:offset");
        metadata.captures.push_back(
            {metadata.has_scenario ? SlotRange{integer_at(capture, "epicast:first_slot"),
                                               integer_at(capture, "epicast:slots")}
                                   : SlotRange{},
             first ? std::optional(*first - offset) : std::nullopt,
             optional_integer(capture, "core:header_bytes").value_or(0)});
    }
    return metadata;
}

} // namespace

SigmfPaths::SigmfPaths(std::string name)
{
    if (ends_with(name, meta_ending) || ends_with(name, data_ending))
        name.resize(name.size() - meta_ending.size());
    meta = name + std::string(meta_ending);
    data = name + std::string(data_ending);
}

std::string sigmf_text(const Settings& settings,
                       const std::vector<SlotRange>& captures,
                       std::vector<Annotation> annotations)
{
    const Layout layout = layout_of(settings);
    // SigMF wants them by first sample, and a jammer's burst never starts after a frame.
    std::stable_sort(annotations.begin(), annotations.end(), [](auto& a, auto& b) {
        return std::pair(a.slot, a.node.has_value()) <
               std::pair(b.slot, b.node.has_value());
    });

    Json captures_json = Json::array();
    std::string lines;
    std::uint64_t begins = 0;
    auto note = annotations.begin();
    for (const SlotRange& capture : captures) {
        captures_json.push_back({{"core:sample_start", begins},
                                 {"core:global_index", layout.slot_start(capture.first)},
                                 {"core:frequency", centre_hz(settings)},
                                 {"epicast:first_slot", capture.first},
                                 {"epicast:slots", capture.count}});
        for (; note != annotations.end() && note->slot < capture.end(); ++note) {
            if (!capture.holds(note->slot))
                continue;
            const auto slot_begins =
                begins + layout.slot_start(note->slot - capture.first);
            lines += lines.empty() ? "\n" : ",\n";
            lines += annotation_json(*note, slot_begins, settings, layout).dump();
        }
        begins += layout.slot_start(capture.count);
    }
    return "{\n\"global\": " + global_json(settings, layout).dump(2) +
           ",\n\"captures\": " + captures_json.dump(2) + ",\n\"annotations\": [" + lines +
           "\n]\n}\n";
}

SigmfMetadata parse_sigmf(const std::string& text, const std::string& path)
{
    const std::string refusal = path + " is not a recording that epicast can read: ";
    try {
        return metadata_in(Json::parse(text, keep_in_metadata));
    } catch (const Json::exception& error) {
        throw input_error(refusal + error.what());
    } catch (const input_error& error) {
        throw input_error(refusal + error.what());
    }
}

} // namespace gr::epicast
