// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/looped_recording.h"

#include "phy/interference_meter.h"
#include "recording/iq_file.h"
#include "scenario/parts.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{

LoopedRecording::LoopedRecording(const Settings& settings)
    : d_slot_samples(layout_of(settings).slot_samples())
{
    const TraceSettings& trace = settings.trace;
    const auto rate = static_cast<double>(layout_of(settings).sample_rate());
    IqFile file(
        trace.file,
        {trace.sample_rate, trace.datatype, "jammer.sample_rate", "jammer.datatype"},
        rate);
    if (file.size() > max_samples)
        throw input_error(trace.file + " lasts " + duration_text(file.size() / rate) +
                          ", and at this band's rate the limit is " +
                          duration_text(max_samples / rate));
    d_samples.reserve(file.size());
    while (file.read(d_samples)) {
    }
    d_period = std::llround(d_samples.size() / settings.jammer.duty);

    const double loudest = loudest_cell(settings);
    if (!std::isfinite(loudest) || !all_finite(d_samples))
        throw input_error(
            trace.file +
            " holds samples that are not finite numbers; check its datatype");
    if (loudest == 0 && !trace.gain_db)
        throw input_error(trace.file + " has no power in any of the band's channels");
    d_gain =
        std::sqrt(trace.gain_db ? from_db(*trace.gain_db)
                                : settings.channel.signal_power() *
                                      from_db(settings.radio.jam.power_db) / loudest);
}

double LoopedRecording::loudest_cell(const Settings& settings) const
{
    InterferenceMeter meter(layout_of(settings), floor_of(settings));
    double loudest = 0;
    for (Slot each = 0; each * d_slot_samples < d_samples.size(); ++each)
        for (const double power : meter.powers(slot(each).data()))
            loudest = std::max(loudest, power);
    return loudest;
}

Samples LoopedRecording::slot(Slot slot, float gain) const
{
    std::uint64_t at = UInt128{slot} * d_slot_samples % d_period;
    if (at >= d_samples.size() && at + d_slot_samples <= d_period)
        return {};
    Samples out(d_slot_samples);
    for (gr_complex& sample : out) {
        if (at < d_samples.size())
            sample = d_samples[at] * (gain * d_gain);
        at = at + 1 == d_period ? 0 : at + 1;
    }
    return out;
}

std::shared_ptr<const LoopedRecording> looped_recording_of(const Settings& settings)
{
    return settings.trace.is_iq ? std::make_shared<LoopedRecording>(settings) : nullptr;
}

} // namespace gr::epicast
