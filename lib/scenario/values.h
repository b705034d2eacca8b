// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// Keys and their values, in the order of their declaration.
using Values = std::vector<std::pair<std::string, Value>>;

/// Every setting that is in force at the level of `settings`, with the profile's
/// constants filled in. It holds no secret.
Values values_in_force(Settings settings);

/// Names the keys that the user set and that the level ignores; empty if there are none.
std::string ignored_keys_warning(const Settings& settings);

/// A key, and its two values as text.
struct Difference {
    std::string key;
    std::string first;
    std::string second;
};

/// Keys that a user set come before those that follow from them.
std::vector<Difference> differences(const Settings& first, const Settings& second);

/// The value of `key`; unset if it is not among them.
Value value_of(const Values& values, const std::string& key);

} // namespace gr::epicast
