// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/settings.h"
#include "phy/layout.h"
#include "phy/samples.h"

namespace gr::epicast
{

/// The sender of samples that reach every receiver as they are.
constexpr NodeId interference_source = jammer_radio - 1;

/// What one radio sent. It does not own its samples.
struct Burst {
    NodeId sender = 0;
    SampleIndex start = 0; ///< by the sender's clock
    const gr_complex* samples = nullptr;
    std::size_t size = 0;
};

/// The simulated channel between the radios. Rendering has no state, so any number of
/// threads, or of processes with the same settings and seed, may share one channel.
///
/// Indices are by each radio's own clock. Two clocks differ by up to twice `drift_ppm`
/// and are brought back every `resync_s`, between bursts; with `resync_s` 0 they drift
/// for ever, and bursts leave the guard as on free-running hardware.
class ChannelModel
{
public:
    /// Throws input_error for settings that cannot work together.
    ChannelModel(const Layout& layout,
                 ChannelSettings settings,
                 NodeId nodes,
                 std::uint64_t seed);

    /// Writes what `receiver` samples from `first` on. The result is the same, bit for
    /// bit, however a range is split, and in whatever order ranges and bursts come, so
    /// long as `bursts` holds all that lie within max_spill() of the range. Others are
    /// skipped cheaply. A burst must be given whole, or always cut at the same places.
    void render(NodeId receiver,
                const std::vector<Burst>& bursts,
                SampleIndex first,
                gr_complex* out,
                std::size_t count) const;

    /// The same for an ideal observer: every sender at its nominal level, time and
    /// frequency, in the channel's noise, with no other impairment.
    void observe(const std::vector<Burst>& bursts,
                 SampleIndex first,
                 gr_complex* out,
                 std::size_t count) const;

    /// How many samples before its start or after its end a receiver may hear a burst,
    /// for bursts that start no later than `sample`. It is 0 on the default channel, and
    /// grows with `sample` only while drift does. While it is under
    /// Layout::jam_offset(), a slot hears its own bursts alone.
    SampleIndex max_spill(SampleIndex sample) const;

    /// The same about the place to which the radios' references have moved it. It stays
    /// small however far they part.
    SampleIndex max_delay(SampleIndex sample) const;

    /// The samples that a radio's reference has gained by this true time.
    double reference_lead(NodeId radio, SampleIndex sample) const;
    /// The samples by which the clock of `to` is ahead, when that of `from` is at
    /// `sample`.
    double clock_shift(NodeId from, NodeId to, SampleIndex sample) const;

    /// Scales every radio's signal. The noise stays, as receivers have a fixed floor.
    void set_snr_db(double snr_db);

    const ChannelSettings& settings() const { return d_settings; }

    /// The amplitude by which a sender is scaled over a link of 0 dB.
    double nominal_gain(NodeId sender) const;

private:
    Layout d_layout;
    ChannelSettings d_settings;
    NodeId d_nodes;
    std::uint64_t d_seed;
    double d_jammer_gain;
    double d_signal_gain = 1;
};

/// Writes part of an endless white Gaussian noise of this power. Each sample is a fresh
/// draw, and depends on the seed, the receiver and its own index alone.
void write_noise(std::uint64_t seed,
                 std::uint64_t receiver,
                 double power,
                 SampleIndex first,
                 gr_complex* out,
                 std::size_t count);

} // namespace gr::epicast
