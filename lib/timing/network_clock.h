// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"
#include "results/result.h"
#include "scenario/settings.h"
#include "timing/clock_tracker.h"

#include <mutex>

namespace gr::epicast
{

/// One radio's view of node 0's slot grid, which its receiver, transmitter and protocol
/// share. For any number of threads. Samples are counted by the radio's own clock, from
/// the start time.
class NetworkClock
{
public:
    /// `radio` is a node's index or `jammer_radio`.
    NetworkClock(const Settings& settings, NodeId radio);

    /// Forgets any earlier run.
    void reset();
    /// The stream has begun. Node 0 now sets the grid, unless it is too late for others
    /// to follow.
    void begin(SampleIndex first);
    /// An authentic frame's burst began at sample `start`.
    void add(double start, const Frame& frame);

    bool has_lock() const;
    /// Node 0, once it has the grid.
    bool is_reference() const;
    /// How many frames have improved the estimate.
    std::uint64_t fixes() const;
    /// The samples by which the grid is behind the radio's clock.
    SampleIndex offset_at(SampleIndex sample) const;
    /// The radio's sample at a place on the grid.
    SampleIndex from_grid(SampleIndex place) const
    {
        return place + offset_at(place + offset_at(place));
    }
    /// In seconds.
    double uncertainty_at(SampleIndex sample) const;
    /// Whether the grid may be further off than the guard. Each change makes a remark.
    bool check_if_lost(SampleIndex sample);

    /// The band is not wholly jammed, so a search may pay.
    void note_clear_band();
    bool take_clear_band();

    void count(const std::string& name, std::uint64_t more = 1);

    /// For a result's `radio`: those since the last call.
    RadioRecord take_figures();

    struct Remark {
        bool is_warning;
        std::string text;
    };
    std::vector<Remark> take_remarks();

private:
    double uncertainty(SampleIndex sample) const;
    double seconds(double samples) const
    {
        return samples / static_cast<double>(d_layout.sample_rate());
    }

    struct State {
        ClockTracker tracker;
        bool is_reference = false;
        double reference_offset = 0;
        double began = 0;
        bool is_lost = false;
        bool band_is_clear = false;
        bool has_warned_of_refusal = false;
        std::uint64_t fixes = 0;
        RadioRecord figures;
        std::vector<Remark> remarks;
    };

    Layout d_layout;
    ClockTracker::Limits d_limits;
    Slot d_lookahead;
    NodeId d_radio;
    mutable std::mutex d_mutex;
    State d_state;
};

} // namespace gr::epicast
