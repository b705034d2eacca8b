// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/iq_file_name.h"

#include "text/words.h"

#include <filesystem>
#include <map>

namespace gr::epicast
{

namespace
{

const std::map<std::string, std::string> datatypes_by_alias = {
    {"cf32", "cf32_le"}, {"fc32", "cf32_le"}, {"cfile", "cf32_le"}, {"ci16", "ci16_le"},
    {"sc16", "ci16_le"}, {"cs16", "ci16_le"}, {"ci8", "ci8"},       {"sc8", "ci8"},
    {"cs8", "ci8"},      {"cu8", "cu8"}};

} // namespace

bool names_sigmf(const std::string& path)
{
    std::error_code ignored;
    const bool exists = std::filesystem::is_regular_file(path, ignored);
    for (const char* ending :
         {".sigmf-meta", ".sigmf-data", ".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"})
        if (ends_with(path, ending) ||
            (!exists && std::filesystem::exists(path + ending, ignored)))
            return true;
    return false;
}

std::string datatype_of_ending(const std::string& path)
{
    const std::size_t dot = path.rfind('.');
    const auto known = datatypes_by_alias.find(
        dot == std::string::npos ? "" : lower_case(path.substr(dot + 1)));
    return known == datatypes_by_alias.end() ? "" : known->second;
}

std::string sigmf_datatype(const std::string& name)
{
    const std::string lower = lower_case(trimmed(name));
    const auto known = datatypes_by_alias.find(lower);
    return known == datatypes_by_alias.end() ? lower : known->second;
}

} // namespace gr::epicast
