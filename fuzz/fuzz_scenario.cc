// SPDX-License-Identifier: GPL-3.0-or-later
#include "require.h"
#include "results/json.h"
#include "scenario/resolve.h"
#include "scenario/toml_file.h"
#include "text/encoding.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

namespace
{

std::optional<Values> values_from(const std::string& bytes, Level level)
{
    Settings scratch;
    const Keys keys(scratch);
    try {
        Assignments assignments;
        for (const auto& entry : parse_toml(decode_text(bytes, "input"), "input"))
            if (keys.find(entry.name).type !=
                Key::Type::path) // the fuzzer opens no files
                assignments.push_back({entry.name, entry.value.text});
        return values_in_force(resolve_settings(level, "", assignments));
    } catch (const input_error&) {
        return std::nullopt;
    }
}

} // namespace

// Any bytes are refused, or give settings that a result can store and give back.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const auto level = static_cast<Level>(size % 3);
    if (const auto values = values_from({data, data + size}, level))
        require(parse_scenario(scenario_json(*values), "result") == *values,
                "settings read back the same");
    return 0;
}
