// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/scenario_file.h"

#include "scenario/settings.h"
#include "text/file.h"
#include "text/words.h"

#include <map>

namespace gr::epicast
{

std::string
checked_text(const Key& key, const TomlEntry::Item& item, const std::string& path)
{
    if (key.takes_any_text() && !item.is_string)
        throw input_error(key.name + " takes " + key.accepts + " in quotes, not " +
                          in_quotes(item.text));
    if (key.means_unset(item.text))
        return "";
    key.set(item.text);
    if (key.type == Key::Type::path)
        return absolute_path(item.text, folder_of(path));
    // "(C)" asks for more than the algorithm's own name does.
    const bool is_limited =
        key.type == Key::Type::choice && ends_with(canonical_name(item.text), "(c)");
    return value_text(key.get()) + (is_limited ? "(C)" : "");
}

ScenarioFile read_scenario_file(const std::string& path)
{
    Settings scratch;
    const Keys keys(scratch);
    ScenarioFile file;
    std::map<std::string, std::size_t> lines;
    for (auto& entry : read_toml(path)) {
        const auto name = canonical_name(entry.name);
        const auto origin = location(path, entry.line);
        located_at(origin, [&] {
            if (const auto [first, is_new] = lines.emplace(name, entry.line); !is_new)
                throw input_error(in_quotes(name) + " is already set on line " +
                                  std::to_string(first->second));
            if (name == "format") {
                if (entry.value.text != "1")
                    throw input_error("this release reads format 1, not " +
                                      in_quotes(entry.value.text));
            } else if (starts_with(name, "sweep.")) {
                entry.name = name.substr(name.find('.') + 1);
                file.sweep.push_back(entry);
            } else {
                const Key& key = keys.find(entry.name);
                auto text = checked_text(key, entry.value, path);
                if (!text.empty() || key.type == Key::Type::text)
                    file.assignments.push_back({key.name, std::move(text), origin});
            }
        });
    }
    return file;
}

} // namespace gr::epicast
