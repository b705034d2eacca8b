// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/values.h"

#include "protocol/algorithm.h"
#include "text/words.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

bool is_used_in(const Settings& settings, const std::string& key)
{
    const Level level = settings.level;
    if (starts_with(key, "usrp."))
        return level == Level::air;
    // They decide how many fragments a message has.
    if (key == "radio.message_bytes" || key == "radio.payload_bytes")
        return level != Level::slots || settings.protocol.algorithm->traits().confirms;
    const bool needs_iq = key == "message.list" || key == "message.queue_length" ||
                          starts_with(key, "radio.") || starts_with(key, "channel.") ||
                          key == "jammer.waveform" || key == "jammer.power_db" ||
                          key == "jammer.pulse_duty" || key == "jammer.reaction_us" ||
                          key == "jammer.sample_rate" || key == "jammer.datatype" ||
                          key == "jammer.gain_db";
    return !needs_iq || level != Level::slots;
}

bool is_ignored(const Settings& settings, const std::string& key)
{
    const std::string& device = settings.usrp.device;
    if (settings.level == Level::air) // the virtual air reads these
        return starts_with(key, "channel.") && !device.empty() &&
               device.find("epicast_virtual") == std::string::npos;
    // They key the frames, and label a recording.
    const bool serves_loopback =
        key == "usrp.key_file" || key == "usrp.start_time" || key == "usrp.frequency_hz";
    return !is_used_in(settings, key) &&
           !(settings.level == Level::loopback && serves_loopback);
}

} // namespace

std::string ignored_keys_warning(const Settings& settings)
{
    std::vector<std::string> ignored;
    bool all_for_usrps = true;
    for (const std::string& key : settings.given) {
        if (is_ignored(settings, key)) {
            ignored.push_back(key);
            all_for_usrps = all_for_usrps && starts_with(key, "usrp.");
        }
    }
    if (ignored.empty())
        return "";
    const std::string level = settings.level == Level::slots ? "the slot model"
                              : settings.level == Level::air ? "a real radio"
                                                             : "loopback";
    return level + " ignores " + joined(ignored, ", ") + "; see `epicast " +
           (all_for_usrps ? "rehearse`" : "loopback`");
}

Values values_in_force(Settings settings)
{
    settings.protocol.algorithm->apply_profile(settings.protocol);
    settings.jammer.fraction = fraction_of(settings.jammer);
    const Keys keys(settings);
    Values values;
    for (const auto& key : keys.all())
        if (is_used_in(settings, key.name) || settings.is_given(key.name))
            values.emplace_back(key.name, key.get());
    return values;
}

std::vector<Difference> differences(const Settings& first, const Settings& second)
{
    std::vector<Difference> found;
    if (first.level != second.level)
        found.push_back(
            {"level", level_names.of(first.level), level_names.of(second.level)});
    if (first.trial != second.trial)
        found.push_back(
            {"trial", std::to_string(first.trial), std::to_string(second.trial)});
    const Values others = values_in_force(second);
    for (const auto& [key, value] : values_in_force(first))
        if (const Value other = value_of(others, key);
            other != value && is_used_in(second, key))
            found.push_back({key, value_text(value), value_text(other)});
    std::stable_partition(found.begin(), found.end(), [&](const Difference& each) {
        return each.key == "level" || first.is_given(each.key) ||
               second.is_given(each.key);
    });
    return found;
}

Value value_of(const Values& values, const std::string& key)
{
    for (const auto& [name, value] : values)
        if (name == key)
            return value;
    return {};
}

} // namespace gr::epicast
