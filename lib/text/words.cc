// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/words.h"

#include "text/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace gr::epicast
{
namespace
{

constexpr std::array<std::string_view, 9> spaces = {
    " ", "\t", "\n", "\r", "\u00a0", "\u2009", "\u200b", "\u202f", "\ufeff"};

bool is_visible_ascii(char c) { return c > ' ' && c < '\x7f'; }

/// Edits that turn one word into the other; swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b)
{
    std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min(
                {old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] != b[j - 1])});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

} // namespace

std::string_view trimmed(std::string_view text)
{
    while (!text.empty() &&
           !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
        const auto before = text.size();
        for (const auto space : spaces) {
            while (starts_with(text, space))
                text.remove_prefix(space.size());
            while (ends_with(text, space))
                text.remove_suffix(space.size());
        }
        if (text.size() == before)
            break;
    }
    return text;
}

std::string lower_case(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z')
            c += 'a' - 'A';
    return lower;
}

bool starts_with(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

bool ends_with(std::string_view text, std::string_view end)
{
    return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

std::string_view take_line(std::string_view& text)
{
    const auto line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

std::string joined(const std::vector<std::string>& words, std::string_view separator)
{
    std::string text;
    for (const auto& word : words) {
        if (&word != &words.front())
            text += separator;
        text += word;
    }
    return text;
}

namespace
{

/// Takes characters off `text` until they fill over `longest` bytes.
std::string take_escaped(std::string_view& text, std::size_t longest)
{
    std::string shown;
    while (!text.empty() && shown.size() <= longest) {
        const auto length = utf8_character_length(text);
        const auto byte = static_cast<unsigned char>(text.front());
        const bool control =
            byte < 0x20 || byte == 0x7f || (length == 2 && text.substr(0, 2) < "\u00a0");
        if (length == 0 || control) {
            shown += fmt::format("\\x{:02x}", byte);
            text.remove_prefix(1);
        } else {
            shown += text.substr(0, length);
            text.remove_prefix(length);
        }
    }
    return shown;
}

} // namespace

std::string escaped(std::string_view text)
{
    return take_escaped(text, std::string::npos);
}

std::string in_quotes(std::string_view text)
{
    const std::string shown = take_escaped(text, 59);
    return "'" + shown + (text.empty() ? "'" : "...'");
}

std::string closest(std::string_view word, const std::vector<std::string>& candidates)
{
    word = word.substr(0, 100);
    std::string best;
    std::size_t min = 2 + word.size() / 5;
    for (const auto& candidate : candidates) {
        const auto distance = edit_distance(word, candidate);
        if (distance < min && distance < candidate.size()) {
            min = distance;
            best = candidate;
        }
    }
    return best;
}

std::string closest_or_prefix(std::string_view word,
                              const std::vector<std::string>& candidates)
{
    constexpr std::size_t min_letters = 3;
    const std::size_t dashes = std::min(word.find_first_not_of('-'), word.size());
    for (const auto& candidate : candidates)
        if (word.size() >= dashes + min_letters && closest(word, candidates).empty() &&
            (starts_with(word, candidate) || starts_with(candidate, word)))
            return candidate;
    return closest(word, candidates);
}

} // namespace gr::epicast
