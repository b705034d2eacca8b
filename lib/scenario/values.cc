// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/values.h"

#include "protocol/algorithm.h"
#include "text/words.h"

namespace gr::epicast
{
namespace
{

bool is_used_at(Level level, const std::string& key)
{
    if (starts_with(key, "usrp."))
        return level == Level::air;
    const bool needs_iq = starts_with(key, "radio.") || starts_with(key, "channel.") ||
                          key == "jammer.waveform" || key == "jammer.power_db" ||
                          key == "jammer.pulse_duty";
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
    return !is_used_at(settings.level, key) &&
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
        if (is_used_at(settings.level, key.name) || settings.is_given(key.name))
            values.emplace_back(key.name, key.get());
    return values;
}

Value value_of(const Values& values, const std::string& key)
{
    for (const auto& [name, value] : values)
        if (name == key)
            return value;
    return {};
}

} // namespace gr::epicast
