// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/calibration_file.h"

#include "scenario/keys.h"
#include "scenario/toml_file.h"
#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gr::epicast
{

namespace
{

/// A change in any of these changes the floor.
constexpr std::array conditions{"usrp.frequency_hz", "usrp.lo_offset_hz",
                                "usrp.rx_gain_db",   "usrp.rx_antenna",
                                "radio.sample_rate", "radio.channels"};

std::string short_name(const std::string& key) { return key.substr(key.find('.') + 1); }

TomlEntry entry_named(const std::vector<TomlEntry>& entries,
                      const std::string& name,
                      const std::string& path)
{
    const auto found =
        std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
            return canonical_name(entry.name) == name;
        });
    if (found == entries.end())
        throw input_error(path + " has no " + name +
                          ", so it is not a calibration; `epicast calibrate` makes one");
    return *found;
}

/// Whether the file says which channels were busy, and the run uses none of them.
bool avoids_busy_channels(const std::vector<TomlEntry>& entries,
                          const RadioSettings& radio)
{
    const auto is_used = [&](const TomlEntry::Item& item) {
        const auto place = parse_integer(item.text);
        return !place || radio.use_channels.empty() ||
               radio.from_band(*place) < radio.use_channels.size();
    };
    return std::any_of(entries.begin(), entries.end(), [&](const TomlEntry& entry) {
        return canonical_name(entry.name) == "busy_channels" && !entry.items.empty() &&
               std::none_of(entry.items.begin(), entry.items.end(), is_used);
    });
}

} // namespace

std::string calibration_text(const Settings& settings, const FloorEstimate& floor)
{
    Settings copy = settings;
    const Keys keys(copy);
    std::string text =
        "# One radio's noise floor, in dB of full scale, channel by channel.\n"
        "format = 1\n";
    for (const char* name : conditions) {
        const Key& key = keys.find(name);
        const char* quote = key.takes_any_text() ? "\"" : "";
        text += fmt::format("{0} = {1}{2}{1}\n", short_name(name), quote,
                            value_text(key.get()));
    }
    if (!floor.quiet() && floor.overloaded_slots == 0)
        text +=
            fmt::format("busy_channels = [{}]\n", fmt::join(floor.busy_channels, ", "));
    return text + fmt::format("quiet = {}\nnoise_floor_db = [{:.2f}]\n", floor.quiet(),
                              fmt::join(floor.floor_db, ", "));
}

void load_calibration(Settings& settings)
{
    const std::string& path = settings.usrp.calibration_file;
    const auto entries = read_toml(path);
    if (entry_named(entries, "format", path).value.text != "1")
        throw input_error(path + " is not of format 1, which this release reads");
    const TomlEntry floor = entry_named(entries, "noise_floor_db", path);
    if (settings.is_given("radio.noise_floor_db"))
        throw input_error(
            "radio.noise_floor_db and usrp.calibration_file are both set; keep one");

    Settings measured;
    const Keys then(measured);
    const Keys now(settings);
    for (const char* name : conditions) {
        const TomlEntry entry = entry_named(entries, short_name(name), path);
        located_at(location(path, entry.line), [&] {
            then.find(name).set(entry.value.text);
            const Value was = then.find(name).get(), is = now.find(name).get();
            if (is != was && is != Value())
                throw input_error(fmt::format(
                    "the floor was measured with {} = {}, not {}; calibrate again", name,
                    value_text(was), value_text(is)));
        });
    }

    std::vector<std::string> values;
    for (const auto& item : floor.items)
        values.push_back(item.text);
    located_at(location(path, floor.line), [&] {
        if (values.size() != settings.radio.channels)
            throw input_error("noise_floor_db must have one value for each channel");
        now.find("radio.noise_floor_db").set("[" + joined(values, ", ") + "]");
    });
    if (entry_named(entries, "quiet", path).value.text != "true" &&
        !avoids_busy_channels(entries, settings.radio))
        settings.warnings.push_back(
            "the band was not quiet when " + path +
            " was made, so jamming may be taken for silence; calibrate again");
}

} // namespace gr::epicast
