// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/sweep_file.h"

#include "scenario/scenario_file.h"
#include "scenario/settings.h"
#include "sim/trials.h"
#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

constexpr std::uint64_t max_points = 100'000;
constexpr std::uint64_t max_rows = 100'000'000;

std::vector<std::string>
axis_values(const Key& key, const TomlEntry& entry, const std::string& path)
{
    if (!entry.is_list || entry.items.empty())
        throw input_error("in [sweep], " + key.name +
                          " takes a list of at least one value, in [ ]");
    if (entry.items.size() > max_points)
        throw input_error("the list is longer than the limit of " +
                          with_commas(max_points) + " points");
    std::vector<std::string> values;
    std::set<std::string> seen;
    for (const auto& item : entry.items) {
        values.push_back(checked_text(key, item, path));
        if (!seen.insert(values.back()).second)
            throw input_error(key.name + " lists " + in_quotes(item.text) + " twice");
    }
    return values;
}

void check_size(const SweepFile& sweep)
{
    std::uint64_t points = 1;
    for (const auto& axis : sweep.axes)
        points *= axis.second.size();
    if (points > max_points)
        throw input_error(
            fmt::format("the grid reaches {} points here, and the limit is {}",
                        with_commas(points), with_commas(max_points)));
    if (points * sweep.trials > max_rows)
        throw input_error(
            fmt::format("the sweep reaches {} trials in all here, and the limit is {}",
                        with_commas(points * sweep.trials), with_commas(max_rows)));
}

} // namespace

SweepFile read_sweep_file(const std::string& path)
{
    const auto file = read_scenario_file(path);
    if (file.sweep.empty())
        throw input_error(path + " has no [sweep] table, with `trials` and a list for "
                                 "each key that varies");
    SweepFile sweep;
    for (const auto& assignment : file.assignments)
        sweep.settings[assignment.key] = assignment.text;

    Settings scratch;
    Keys keys(scratch);
    const Names<int> runners = {{"exact", 0},    {"reference", 1}, {"statistical", 2},
                                {"loopback", 3}, {"rehearsal", 4}, {"usrp", 5}};
    int runner = 0;
    keys.integer("trials", sweep.trials, 1, max_rows, "");
    keys.choice("engine", runner, runners, "");

    for (const auto& entry : file.sweep)
        located_at(location(path, entry.line), [&] {
            const Key& key = keys.find(entry.name);
            if (key.name == "trials" || key.name == "engine") {
                key.set(entry.value.text);
            } else {
                sweep.axes.emplace_back(key.name, axis_values(key, entry, path));
                sweep.settings.erase(key.name);
                if (starts_with(key.name, "message."))
                    for (const char* replaced : {"message.text", "message.file"})
                        sweep.settings.erase(replaced);
                if (key.type == Key::Type::path)
                    sweep.file_keys.push_back(key.name);
            }
            check_size(sweep);
        });
    sweep.engine = value_text(keys.find("engine").get());
    for (const auto& setting : sweep.settings)
        if (keys.find(setting.first).type == Key::Type::path)
            sweep.file_keys.push_back(setting.first);
    return sweep;
}

} // namespace gr::epicast
