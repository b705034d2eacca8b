// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/resolve.h"

#include "scenario/keys.h"
#include "scenario/scenario_file.h"
#include "text/file.h"

#include <map>

namespace gr::epicast
{
namespace
{

using Chosen = std::map<std::string, Assignment>;

/// Lays `layer` over what is chosen. A message replaces an earlier one of either kind.
void overlay(Chosen& chosen, const Assignments& layer, const Keys& keys)
{
    std::set<std::string> named;
    for (auto assignment : layer) {
        const Key& key = keys.find(assignment.key);
        if (key.means_unset(assignment.text)) {
            chosen.erase(key.name);
            named.erase(key.name);
            continue;
        }
        if (key.type == Key::Type::path)
            assignment.text = absolute_path(assignment.text);
        chosen[key.name] = assignment;
        named.insert(key.name);
    }
    const bool text = named.count("message.text"), file = named.count("message.file");
    if (text && file)
        located_at(chosen["message.file"].origin, [] {
            throw input_error("message.text and message.file are both set; keep one");
        });
    if (text || file)
        chosen.erase(text ? "message.file" : "message.text");
}

} // namespace

Settings read_settings(const std::string& file,
                       const Assignments& overrides,
                       const Assignments& defaults)
{
    Settings settings;

    const Keys keys(settings);

    Chosen chosen;
    overlay(chosen, defaults, keys);
    if (!file.empty()) {
        const auto scenario = read_scenario_file(file);
        overlay(chosen, scenario.assignments, keys);
        if (scenario.assignments.empty() && scenario.sweep.empty())
            settings.warnings.push_back(file + " sets no key");
        if (!scenario.sweep.empty())
            settings.warnings.push_back("the [sweep] table of " + file +
                                        " is not used here; `epicast sweep` runs it");
    }
    overlay(chosen, overrides, keys);
    for (const auto& [name, assignment] : chosen) {
        keys.find(name).set(assignment.text);
        settings.given.insert(name);
    }
    return settings;
}

Settings resolve_settings(Level level,
                          const std::string& file,
                          const Assignments& overrides,
                          const Assignments& defaults)
{
    return completed(read_settings(file, overrides, defaults), level);
}

} // namespace gr::epicast
