// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// One `name = value` of a TOML file, with the value as text.
struct TomlEntry {
    struct Item {
        std::string text;
        bool is_string = false;
    };

    std::string name; ///< with its tables, as in "network.nodes"
    std::size_t line = 0;
    Item value;
    bool is_list = false;
    std::vector<Item> items; ///< of a list
};

/// The entries in the order of their lines. Throws input_error with `name`, the line and
/// the cause for what is not TOML, or nests more deeply than a scenario could need.
std::vector<TomlEntry> parse_toml(std::string_view file, const std::string& name);

/// The same for a file of up to 1 MiB.
std::vector<TomlEntry> read_toml(const std::string& path);

/// The file as clean UTF-8 that is known to be TOML, for another parser to read.
std::string read_toml_text(const std::string& path);

} // namespace gr::epicast
