// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/keys.h"
#include "scenario/toml_file.h"

namespace gr::epicast
{

struct ScenarioFile {
    /// Checked one by one, with their keys' canonical names and absolute paths.
    Assignments assignments;
    /// The entries of the [sweep] table, named without it.
    std::vector<TomlEntry> sweep;
};

/// Throws input_error with the file, the line and the cause.
ScenarioFile read_scenario_file(const std::string& path);

/// Checks a value found in the file `path`, and gives the text to assign.
std::string
checked_text(const Key& key, const TomlEntry::Item& item, const std::string& path);

} // namespace gr::epicast
