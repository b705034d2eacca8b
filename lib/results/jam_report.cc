// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/jam_report.h"

#include "results/json.h"
#include "text/numbers.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace gr::epicast
{

namespace
{

const char* outcome_of(const JamReport& report)
{
    return outcome_name(report.finished ? Outcome::success : Outcome::interrupted);
}

} // namespace

std::string jam_report_json(const JamReport& report, const Values& scenario)
{
    return fmt::format(R"({{"format":1,"kind":"jammer","outcome":"{}","jammer_cost":{},)"
                       R"("late_bursts":{},"scenario":{}}})",
                       outcome_of(report), report.cost, report.late_bursts,
                       scenario_json(scenario));
}

JamReport parse_jam_report(const std::string& json)
{
    const auto fields = nlohmann::json::parse(json);
    return {fields.at("outcome") == outcome_name(Outcome::success),
            fields.at("jammer_cost"), fields.at("late_bursts")};
}

std::string jam_report_text(const JamReport& report)
{
    return fmt::format("{}: the jammer spent {}\n", outcome_of(report),
                       with_commas(report.cost));
}

} // namespace gr::epicast
