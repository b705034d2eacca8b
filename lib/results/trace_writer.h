// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"
#include "results/result.h"
#include "text/output_file.h"

namespace gr::epicast
{

/// Writes the events of one run as JSON Lines. The
/// file appears under its name at finish().
class TraceWriter
{
public:
    /// `settings` are those of the run, as given by for_trial() or resolve_settings().
    TraceWriter(const std::string& path, const Settings& settings);

    /// Takes events in slot order, a slot's jamming first.
    void record(const Event& event);
    /// After the events of its broadcast.
    void add_result(const Result& result);
    void finish() { d_file.commit(); }

private:
    void end_jam_line();

    OutputFile d_file;
    std::optional<Slot> d_jam_slot; ///< of the line that is still open
};

} // namespace gr::epicast
