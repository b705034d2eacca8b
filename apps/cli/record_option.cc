// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/record_option.h"

#include "text/file.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <iostream>

namespace gr::epicast
{

void add_record_options(Command& command)
{
    command.options.push_back(
        {"record", "NAME", "Writes the band as NAME.sigmf-data and NAME.sigmf-meta."});
    command.options.push_back(
        {"record-slots", "FIRST:END",
         "The slots to record, END not included. Default: 0:1000, about 60 MB."});
}

std::shared_ptr<Recording> requested_recording(const Arguments& arguments,
                                               const Settings& settings)
{
    if (!arguments.has("record")) {
        if (arguments.has("record-slots"))
            throw input_error("--record-slots needs --record NAME");
        return nullptr;
    }
    const SlotRange range = located_at("--record-slots", [&] {
        return parse_slot_range(arguments.text("record-slots", "0:1000"));
    });
    return std::make_shared<Recording>(arguments.text("record"), settings, range);
}

void finish_recording(const std::shared_ptr<Recording>& recording)
{
    if (!recording)
        return;
    recording->finish();
    const Slot slots = recording->slots_recorded();
    std::cerr << "Recorded " << with_commas(slots) << (slots == 1 ? " slot" : " slots")
              << " in " << recording->paths().data << '\n';
}

} // namespace gr::epicast
