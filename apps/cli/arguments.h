// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/keys.h"
#include "scenario/settings.h"

#include <map>

namespace gr::epicast
{

struct Command;

/// The words after a subcommand's name. Options are named without their dashes, the last
/// of a repeated one counts, and whatever is wrong throws input_error.
class Arguments
{
public:
    Arguments(const Command& command, const std::vector<std::string>& words);

    bool has(const std::string& option) const { return d_options.count(option) != 0; }
    std::string text(const std::string& option, const std::string& otherwise = "") const;
    /// Every value of an option that may be repeated.
    std::vector<std::string> texts(const std::string& option) const;
    std::uint64_t integer(const std::string& option,
                          std::uint64_t otherwise,
                          std::uint64_t min = 0,
                          std::uint64_t max = UINT64_MAX) const;
    double number(const std::string& option, double otherwise, Range range) const;

    /// Those that the command names.
    const std::vector<std::string>& operands() const { return d_operands; }
    /// Empty if there is none.
    const std::string& scenario_file() const { return d_scenario_file; }
    /// From --set and the options that stand for keys, in their order.
    const Assignments& overrides() const { return d_overrides; }

    /// The scenario, over the command's own `defaults`. Prints its warnings, and starts
    /// to catch the signals of stop_requested().
    Settings settings(Level level, const Assignments& defaults = {}) const;

    /// Whether the command line sets this key.
    bool overrides_key(const std::string& key) const;

private:
    void take_operands(const Command& command);

    std::map<std::string, std::vector<std::string>> d_options;
    std::vector<std::string> d_operands;
    std::string d_scenario_file;
    Assignments d_overrides;
};

} // namespace gr::epicast
