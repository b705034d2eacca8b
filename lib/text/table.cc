// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/words.h"

#include <algorithm>

namespace gr::epicast
{

std::string table_text(const TableRows& rows, std::string_view alignment)
{
    std::vector<std::size_t> widths(alignment.size());
    for (const auto& row : rows)
        for (std::size_t i = 0; i < row.size(); ++i)
            widths.at(i) = std::max(widths.at(i), row[i].size());
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - row[i].size(), ' ');
            if (widths[i] > 0)
                line +=
                    "  " + (alignment[i] == '<' ? row[i] + padding : padding + row[i]);
        }
        text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string wrapped(std::string_view text, std::size_t indent)
{
    const std::size_t width = 80 - indent;
    std::string lines;
    while (!text.empty()) {
        auto end = text.size() <= width ? text.size() : text.rfind(' ', width);
        if (end == std::string_view::npos)
            end = std::min(text.find(' '), text.size());
        lines.append(indent, ' ').append(text.substr(0, end)) += '\n';
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return lines;
}

} // namespace gr::epicast
