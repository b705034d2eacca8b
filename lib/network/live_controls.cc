// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/live_controls.h"

#include "scenario/values.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

ControlValues::ControlValues(const Settings& settings)
    : jammer_power_db(settings.radio.jam.power_db),
      jammer_waveform(settings.radio.jam.waveform),
      jammer_fraction(fraction_of(settings.jammer)), snr_db(settings.channel.snr_db)
{
}

std::set<std::string> ControlValues::changed_from(const ControlValues& other) const
{
    std::set<std::string> names;
    for (const auto& [name, differs] :
         {std::pair("jammer.enabled", jammer_enabled != other.jammer_enabled),
          {"jammer.power_db", jammer_power_db != other.jammer_power_db},
          {"jammer.waveform", jammer_waveform != other.jammer_waveform},
          {"jammer.fraction", jammer_fraction != other.jammer_fraction},
          {"channel.snr_db", snr_db != other.snr_db}})
        if (differs)
            names.insert(name);
    return names;
}

void LiveControls::set_jammer_enabled(bool enabled)
{
    const std::lock_guard lock(d_mutex);
    d_jammer_enabled = enabled;
}

void LiveControls::set_jammer_power_db(double power_db)
{
    set("jammer.power_db", number_text(power_db));
}

void LiveControls::set_jammer_waveform(const std::string& name)
{
    if (d_settings.trace.is_iq)
        throw input_error("an IQ recording has its own waveform");
    set("jammer.waveform", name);
}

void LiveControls::set_jammer_fraction(double fraction)
{
    const JammerSettings& jammer = d_settings.jammer;
    const Strategy* strategy = jammer.strategy;
    if (!strategy->takes_fraction || strategy == &strategies::none ||
        strategy == &strategies::trace ||
        (strategy == &strategies::fixed && !jammer.channels.empty()))
        throw input_error(
            std::string("jammer.fraction cannot be changed: with jammer.strategy ") +
            strategy_names().of(strategy) + ", it does not choose the channels");
    set("jammer.fraction", number_text(fraction));
}

void LiveControls::set_snr_db(double snr_db)
{
    set("channel.snr_db", number_text(snr_db));
}

std::string LiveControls::follow(const Settings& edited)
{
    std::unique_lock lock(d_mutex);
    const Settings before = std::exchange(d_followed, edited);
    lock.unlock();
    std::vector<std::string> fixed;
    for (const Difference& change : differences(before, edited)) {
        if (change.key == "jammer.power_db" || change.key == "jammer.waveform" ||
            change.key == "jammer.fraction" || change.key == "channel.snr_db")
            set(change.key, change.second);
        else
            fixed.push_back(change.key);
    }
    return fixed.empty() ? ""
                         : joined(fixed, ", ") + " cannot change while the program runs, "
                                                 "so the run keeps what it began with";
}

ControlValues LiveControls::values() const
{
    const std::lock_guard lock(d_mutex);
    ControlValues values(d_settings);
    values.jammer_enabled = d_jammer_enabled;
    return values;
}

void LiveControls::set(const std::string& key, const std::string& text)
{
    const std::lock_guard lock(d_mutex);
    Keys(d_settings).find(key).set(text);
}

} // namespace gr::epicast
