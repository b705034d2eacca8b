// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/trace_writer.h"

#include "results/event_names.h"
#include "results/json.h"
#include "scenario/parts.h"

#include <fmt/core.h>

namespace gr::epicast
{

TraceWriter::TraceWriter(const std::string& path, const Settings& settings)
    : d_file(path), d_schedule(schedule_of(settings)),
      d_next_jammed(d_schedule->next_jammed(0))
{
    d_file.write(R"({"format":1,"kind":"trace","scenario":)" +
                 scenario_json(values_in_force(settings)) + "}\n");
}

void TraceWriter::record(const Event& event)
{
    write_jamming_before(event.slot + 1);
    auto line = fmt::format(R"({{"slot":{},"node":{},"event":"{}")", event.slot,
                            event.node, name_of(event.kind));
    if (event.kind <= Event::Kind::listen)
        line += fmt::format(R"(,"channel":{})", event.channel);
    if (event.kind == Event::Kind::listen)
        line += fmt::format(R"(,"heard":"{}")", name_of(event.heard));
    d_file.write(line += "}\n");
}

void TraceWriter::finish(const Result& result)
{
    write_jamming_before(result.run.slots);
    d_file.write(R"({"event":"result","result":)" + result_json(result, true) + "}\n");
    d_file.commit();
}

void TraceWriter::write_jamming_before(Slot end)
{
    for (; d_next_jammed < end;
         d_next_jammed = d_schedule->next_jammed(d_next_jammed + 1)) {
        auto line =
            fmt::format(R"({{"slot":{},"event":"jam","channels":[)", d_next_jammed);
        for (const Channel channel : d_schedule->channels(d_next_jammed))
            line += (line.back() == '[' ? "" : ",") + std::to_string(channel);
        d_file.write(line += "]}\n");
    }
}

} // namespace gr::epicast
