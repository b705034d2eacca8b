// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "protocol/event.h"
#include "results/result.h"
#include "text/output_file.h"

namespace gr::epicast
{

/// Writes the events of one run as JSON Lines, with the jammer's slots between them. The
/// file appears under its name at finish().
class TraceWriter
{
public:
    /// `settings` are those of the run, as given by for_trial() or resolve_settings().
    TraceWriter(const std::string& path, const Settings& settings);

    /// Takes events in slot order.
    void record(const Event& event);
    void finish(const Result& result);

private:
    void write_jamming_before(Slot end);

    OutputFile d_file;
    std::shared_ptr<const Schedule> d_schedule;
    Slot d_next_jammed;
};

} // namespace gr::epicast
