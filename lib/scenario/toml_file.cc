// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/toml_file.h"

#include "text/encoding.h"
#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

constexpr int deepest = 8;
constexpr int max_entries = 1000;

bool is_quote(char c) { return c == '"' || c == '\''; }

/// Where the string that opens at `start` ends.
std::size_t end_of_string(std::string_view text, std::size_t start)
{
    const char quote = text[start];
    const std::string triple(3, quote);
    const auto closing =
        std::string_view(triple).substr(0, text.substr(start, 3) == triple ? 3 : 1);
    auto i = start + closing.size();
    while (i < text.size() && text.substr(i, closing.size()) != closing)
        i += quote == '"' && text[i] == '\\' ? 2 : 1;
    if (closing.size() == 3) // up to two quotes before the closing three are content
        return std::min(text.find_first_not_of(quote, i), text.size()) - 1;
    return i;
}

/// Without comments, whose code page then does not matter, and with the no-break spaces
/// of text pasted from a page made plain. Strings and line numbers stay as they are.
std::string tidied(std::string_view text)
{
    constexpr std::string_view no_break_space = "\u00a0";
    std::string tidy;
    while (!text.empty()) {
        std::size_t length = 1;
        if (text.front() == '#') {
            length = text.find('\n');
        } else if (starts_with(text, no_break_space)) {
            length = no_break_space.size();
            tidy += ' ';
        } else {
            if (is_quote(text.front()))
                length += end_of_string(text, 0);
            tidy += text.substr(0, length);
        }
        text.remove_prefix(std::min(length, text.size()));
    }
    return tidy;
}

/// The parser recurses once for each part of a dotted key, and its time grows with the
/// square of the number of tables, so both are bounded before it runs.
void check_shape(std::string_view text, const std::string& name)
{
    int brackets = 0, dots = 0, entries = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (is_quote(c))
            i = end_of_string(text, i);
        else if (c == '.')
            ++dots;
        else if (c == '=' || c == ',' || c == '\n')
            dots = 0;
        entries += c == '=' || (c == '[' && brackets == 0);
        brackets += (c == '[' || c == '{') - (c == ']' || c == '}');
        if (brackets > deepest || dots > deepest || entries > max_entries)
            throw input_error(fmt::format(
                "{}:{}: {}", name, 1 + std::count(text.begin(), text.begin() + i, '\n'),
                entries > max_entries
                    ? fmt::format("more than the limit of {} keys and tables",
                                  max_entries)
                    : fmt::format("nested more deeply than the limit of {}", deepest)));
    }
}

std::string advice_for(std::string_view line)
{
    const auto holds = [&](const char* part) { return line.find(part) != line.npos; };
    const auto value =
        trimmed(line.substr(std::min(line.find('='), line.size() - 1) + 1));
    if (holds("\u201c") || holds("\u201d") || holds("\u2018") || holds("\u2019"))
        return "; use straight quotes";
    if (holds("\\"))
        return "; write a path with / or in single quotes";
    if (parse_decimal_comma(value))
        return "; write numbers as 1000, 1_000, 1e3 or 0.5";
    if (!value.empty() && std::isalpha(static_cast<unsigned char>(value.front())))
        return "; text goes in quotes, and true and false in lower case";
    return "";
}

toml::table parse_table(std::string_view text, const std::string& name)
{
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        const auto number = error.source().begin.line;
        std::string_view line;
        for (std::size_t i = 0; i < number; ++i)
            line = trimmed(take_line(text));
        throw input_error(fmt::format("{}:{}: {} is not TOML ({}){}", name, number,
                                      in_quotes(line), error.description(),
                                      line.empty() ? "" : advice_for(line)));
    }
}

TomlEntry::Item item_of(const toml::node& node)
{
    if (const auto* text = node.as_string())
        return {text->get(), true};
    if (const auto* whole = node.as_integer())
        return {std::to_string(whole->get())};
    if (const auto* number = node.as_floating_point())
        return {number_text(number->get())};
    if (const auto* flag = node.as_boolean())
        return {flag->get() ? "true" : "false"};
    if (const auto* list = node.as_array()) {
        std::vector<std::string> texts;
        for (const auto& element : *list)
            texts.push_back(item_of(element).text);
        return {"[" + joined(texts, ", ") + "]"};
    }
    return {node.is_table() ? "a table" : "a date or time"};
}

void flatten(const toml::table& table,
             const std::string& prefix,
             std::vector<TomlEntry>& entries)
{
    for (const auto& [key, node] : table) {
        const auto name = prefix + std::string(trimmed(key.str()));
        if (const auto* inner = node.as_table()) {
            flatten(*inner, name + ".", entries);
            continue;
        }
        auto& entry = entries.emplace_back(
            TomlEntry{name, node.source().begin.line, item_of(node), node.is_array()});
        if (entry.is_list)
            for (const auto& element : *node.as_array())
                entry.items.push_back(item_of(element));
    }
}

} // namespace

std::vector<TomlEntry> parse_toml(std::string_view file, const std::string& name)
{
    const auto text = tidied(file);
    require_utf8(text, name);
    check_shape(text, name);
    std::vector<TomlEntry> entries;
    flatten(parse_table(text, name), "", entries);
    std::stable_sort(entries.begin(), entries.end(),
                     [](const auto& a, const auto& b) { return a.line < b.line; });
    return entries;
}

std::vector<TomlEntry> read_toml(const std::string& path)
{
    return parse_toml(read_text(path, mebibyte), path);
}

std::string read_toml_text(const std::string& path)
{
    const std::string text = read_text(path, mebibyte);
    parse_toml(text, path);
    return tidied(text);
}

} // namespace gr::epicast
