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

} // namespace

Values values_in_force(Settings settings)
{
    settings.protocol.algorithm->apply_profile(settings.protocol);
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
