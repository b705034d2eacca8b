// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"

#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

std::string_view last_part(std::string_view name)
{
    return name.substr(name.rfind('.') + 1);
}

/// Tries the whole name, then the name without its section, then without its unit.
std::vector<std::string> probably_meant(const std::string& name,
                                        const std::vector<Key>& keys)
{
    std::vector<std::string> names, parts;
    for (const auto& key : keys) {
        names.push_back(key.name);
        parts.emplace_back(last_part(key.name));
    }
    const auto those = [&](const auto& fits) {
        std::vector<std::string> found;
        std::copy_if(names.begin(), names.end(), std::back_inserter(found), fits);
        return found;
    };
    const std::string part(last_part(name));
    const auto nearest = closest(name, names), nearest_part = closest(part, parts);
    for (auto found :
         {those([&](const auto& key) { return last_part(key) == part; }),
          those([&](const auto& key) { return starts_with(key, name + "_"); }),
          those([&](const auto& key) { return key == nearest; }),
          those([&](const auto& key) { return last_part(key) == nearest_part; }),
          those([&](const auto& key) { return starts_with(last_part(key), part + "_"); }),
          those([&](const auto& key) { return starts_with(key, name + "."); })})
        if (!found.empty()) {
            found.resize(std::min<std::size_t>(found.size(), 3));
            return found;
        }
    return {};
}

std::string hint_for(const Key& key, std::string_view text)
{
    if (key.type == Key::Type::choice) {
        const auto meant = closest(canonical_name(text), key.choices);
        return meant.empty() ? "" : "; did you mean " + meant + "?";
    }
    if (has_ambiguous_mark(text, ',') ||
        (key.type == Key::Type::integer && has_ambiguous_mark(text, '.')))
        return ", which reads two ways; write thousands as 1000, 1_000 or 1e3, and "
               "decimals with a point";
    return "";
}

} // namespace

std::string canonical_name(std::string_view name)
{
    auto canonical = lower_case(trimmed(name));
    std::replace_if(
        canonical.begin(), canonical.end(), [](char c) { return c == '-' || c == ' '; },
        '_');
    return canonical;
}

bool Key::means_unset(std::string_view text) const
{
    if (takes_any_text())
        return type == Type::path && text.empty();
    const auto word = canonical_name(text);
    return word == "unset" ||
           (can_be_unset && type != Type::choice && (word.empty() || word == "none"));
}

void Key::set(std::string_view text) const
{
    if (!parse(text))
        throw input_error(fmt::format("{} takes {}, not {}{}", name, accepts,
                                      in_quotes(text), hint_for(*this, text)));
}

const Key& Keys::find(std::string_view name) const
{
    const auto canonical = canonical_name(name);
    for (const auto& key : d_keys)
        if (key.name == canonical)
            return key;
    const auto meant = probably_meant(canonical, d_keys);
    throw input_error(fmt::format("unknown key {}; {}", in_quotes(name),
                                  meant.empty()
                                      ? "`epicast keys` lists them all"
                                      : "did you mean " + joined(meant, " or ") + "?"));
}

} // namespace gr::epicast
