// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio_watch.h"

#include "scenario/parts.h"

namespace gr::epicast
{

RadioWatch::RadioWatch(const Settings& settings, SharedClock clock)
    : d_layout(layout_of(settings)), d_clock(std::move(clock))
{
    if (!settings.radio.noise_floor_db.empty())
        for (const double power : floor_of(settings).power)
            d_floor_db.push_back(to_db(power));
}

Heard RadioWatch::note_listen(const Pdu& pdu, Heard heard, Frame frame)
{
    if (is_frame(heard) && pdu.has(keys().sender) && pdu.has(keys().snr_db))
        d_levels.add_frame(frame.sender, pdu.number(keys().snr_db));
    else if (heard == Heard::noise && pdu.has(keys().power_db) &&
             !pdu.flag(keys().lost) && pdu.channel() < d_floor_db.size())
        d_levels.add_noise(pdu.number(keys().power_db) - d_floor_db[pdu.channel()]);
    if (!d_clock || !pdu.has(keys().offset))
        return heard;

    const SampleIndex start =
        d_layout.burst_start(pdu.slot()) + pdu.integer(keys().offset);
    if (is_frame(heard)) {
        frame.slot = static_cast<std::int64_t>(pdu.slot());
        d_clock->add(static_cast<double>(start) +
                         pdu.number(keys().delay_s) *
                             static_cast<double>(d_layout.sample_rate()),
                     frame);
    }
    if (heard != Heard::noise)
        d_clock->note_clear_band();
    if (!d_clock->check_if_lost(start) || heard != Heard::silence)
        return heard;
    d_clock->count("listens_without_time");
    return Heard::noise;
}

void RadioWatch::note_send(Slot slot, Frame& frame)
{
    if (!d_clock)
        return;
    frame.uncertainty_s =
        d_clock->uncertainty_at(d_clock->from_grid(d_layout.burst_start(slot)));
    d_clock->count("time_sends", frame.type == FrameType::time ? 1 : 0);
}

void RadioWatch::log_remarks(gr::logger& log) const
{
    if (d_clock)
        epicast::log_remarks(*d_clock, log);
}

RadioRecord RadioWatch::take_record()
{
    RadioRecord record = d_clock ? d_clock->take_figures() : RadioRecord();
    d_levels.move_to(record);
    return record;
}

} // namespace gr::epicast
