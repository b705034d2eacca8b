// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/recording.h"

#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

Recording::Recording(const std::string& name, Settings settings, SlotRange range)
    : d_settings(std::move(settings)), d_range(range), d_paths(name),
      d_data(d_paths.data), d_meta(d_paths.meta)
{
    const Slot max_slots =
        max_cells / std::max<Slot>(d_settings.radio.channels, d_settings.protocol.nodes);
    if (range.count > max_slots)
        throw input_error("a recording of this network holds " + with_commas(max_slots) +
                          " slots at most");
}

Slot Recording::slots_recorded() const
{
    Slot slots = 0;
    for (const SlotRange& capture : d_captures)
        slots += capture.count;
    return slots;
}

void Recording::add_slot(Slot slot, const Samples& samples)
{
    if (d_samples_are_over)
        return;
    if (d_range.holds(slot))
        write_slot(slot, samples);
    d_samples_are_over = slot + 1 >= d_range.end();
}

void Recording::write_slot(Slot slot, const Samples& samples)
{
    const Slot end = d_captures.empty() ? 0 : d_captures.back().end();
    if (d_failure || slot < end)
        return;
    try {
        d_data.write({reinterpret_cast<const char*>(samples.data()),
                      samples.size() * sizeof(gr_complex)});
    } catch (const device_error&) {
        d_failure = std::current_exception();
    }
    if (d_captures.empty() || slot > end)
        d_captures.push_back({slot, 0});
    ++d_captures.back().count;
}

void Recording::note(const Event& event)
{
    if (!d_range.holds(event.slot))
        return;
    const auto annotate = [&](const std::string& label) {
        d_annotations.push_back({event.slot, event.channel, label, event.node});
    };
    // A lone node knows of the others' bursts only what it heard.
    const bool heard_frame = event.is_listen() && is_frame(event.heard);
    if (event.is_send())
        annotate(event_names.of(event.kind));
    else if (event.kind == Event::Kind::jam && event.channel < d_settings.radio.channels)
        d_annotations.push_back({event.slot, event.channel, event_names.of(event.kind)});
    else if (heard_frame && d_settings.level == Level::air)
        annotate(std::string("heard_") + heard_names.of(event.heard));
}

void Recording::finish_if_over(Slot slot)
{
    if (slot < d_range.end() || !d_samples_are_over)
        return;
    try {
        finish();
    } catch (const device_error&) {
        d_failure = std::current_exception();
    }
}

void Recording::finish()
{
    if (d_failure)
        std::rethrow_exception(d_failure);
    if (std::exchange(d_is_written, true))
        return;
    d_meta.write(sigmf_text(d_settings, d_captures, std::move(d_annotations)));
    d_data.commit();
    d_meta.commit();
}

SlotRange parse_slot_range(const std::string& text)
{
    const std::size_t colon = text.find(':');
    if (colon != std::string::npos) {
        const auto first = parse_integer(text.substr(0, colon));
        const auto end = parse_integer(text.substr(colon + 1));
        if (first && end && *first < *end)
            return {*first, *end - *first};
    }
    throw input_error(in_quotes(text) + " is not a range of slots, such as 100:600 for "
                                        "slots 100 to 599");
}

} // namespace gr::epicast
