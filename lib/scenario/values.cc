// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/values.h"

#include "protocol/constants.h"
#include "text/words.h"

namespace gr::epicast
{
namespace
{

Level first_level_to_use(const std::string& key)
{
    if (starts_with(key, "usrp."))
        return Level::air;
    const bool is_of_signals = starts_with(key, "radio.") ||
                               starts_with(key, "channel.") || key == "jammer.waveform" ||
                               key == "jammer.power_db" || key == "jammer.pulse_duty";
    return is_of_signals ? Level::loopback : Level::slots;
}

void show_constants(ProtocolSettings& protocol)
{
    const auto constants = constants_of(protocol);
    const bool is_adv = protocol.algorithm == Algorithm::adv;
    const bool is_multicast = protocol.algorithm == Algorithm::multicast;
    if (is_multicast || protocol.algorithm == Algorithm::core)
        protocol.a = constants.a;
    if (is_multicast || is_adv)
        protocol.first_iteration = constants.first_iteration;
    if (is_adv) {
        protocol.b = constants.b;
        protocol.alpha = constants.alpha;
    }
}

} // namespace

Values values_in_force(Settings settings)
{
    show_constants(settings.protocol);
    const Keys keys(settings);
    Values values;
    for (const auto& key : keys.all())
        if (settings.level >= first_level_to_use(key.name) || settings.is_given(key.name))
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
