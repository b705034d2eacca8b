// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/deframer.h"

#include "phy/demodulator.h"

namespace gr::epicast
{

namespace
{

/// A frame must be this far over interference, if that at least doubles the noise.
constexpr double capture_db = 4;
constexpr double interference_rise = 2;

} // namespace

Deframer::Deframer(const Layout& layout,
                   const FrameKey& key,
                   std::uint64_t run_id,
                   NoiseFloor floor)
    : d_layout(layout), d_floor(std::move(floor)),
      d_demodulator(std::make_unique<Demodulator>(layout, key, run_id))
{
}

Deframer::~Deframer() = default;

std::optional<Reception>
Deframer::decode(const Samples& narrow, Slot slot, Channel channel)
{
    d_layout.check_channel(channel);
    if (narrow.size() != d_layout.narrow_samples() || !all_finite(narrow)) {
        return std::nullopt;
    }
    auto found = d_demodulator->demodulate(
        narrow, d_demodulator->synchronizer().acquire(narrow), slot, channel);
    if (!found) {
        return std::nullopt;
    }

    const SyncEstimate& sync = found->sync;
    const double rest = found->error_power * std::norm(sync.gain);
    const double noise = d_floor.power.at(channel) * from_db(d_floor.margin_db);
    const double snr_db = -to_db(found->error_power);
    if (snr_db < capture_db && rest > interference_rise * noise) {
        return std::nullopt;
    }
    const double on_time = d_layout.slot_symbols() - d_layout.frame_symbols();
    return Reception{std::move(found->frame), snr_db,
                     sync.frequency * d_layout.symbol_rate(),
                     (sync.position - on_time) / 2 / d_layout.symbol_rate()};
}

} // namespace gr::epicast
