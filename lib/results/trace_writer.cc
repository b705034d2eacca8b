// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/trace_writer.h"

#include "results/json.h"

#include <fmt/format.h>

namespace gr::epicast
{

TraceWriter::TraceWriter(const std::string& path, const Settings& settings) : d_file(path)
{
    d_file.write(R"({"format":1,"kind":"trace","scenario":)" +
                 scenario_json(values_in_force(settings)) + "}\n");
}

void TraceWriter::record(const Event& event)
{
    // A slot's jammed cells share a line.
    if (event.kind == Event::Kind::jam && d_jam_slot == event.slot)
        return d_file.write("," + std::to_string(event.channel));
    end_jam_line();
    if (event.kind == Event::Kind::jam) {
        d_jam_slot = event.slot;
        return d_file.write(fmt::format(R"({{"slot":{},"event":"jam","channels":[{})",
                                        event.slot, event.channel));
    }

    auto line = fmt::format(R"({{"slot":{},"node":{},"event":"{}")", event.slot,
                            event.node, event_names.of(event.kind));
    if (event.is_action())
        line += fmt::format(R"(,"channel":{})", event.channel);
    if (event.fragment)
        line += fmt::format(R"(,"fragment":{})", *event.fragment);
    if (event.is_listen())
        line += fmt::format(R"(,"heard":"{}")", heard_names.of(event.heard));
    d_file.write(line += "}\n");
}

void TraceWriter::add_result(const Result& result)
{
    end_jam_line();
    d_file.write(R"({"event":"result","result":)" + result_json(result, true) + "}\n");
}

void TraceWriter::end_jam_line()
{
    if (d_jam_slot)
        d_file.write("]}\n");
    d_jam_slot.reset();
}

} // namespace gr::epicast
