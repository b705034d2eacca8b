// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/burst_reader.h"
#include "channel/burst_buffer.h"
#include "phy/interference_meter.h"
#include "scenario/settings.h"

#include <deque>

namespace gr::epicast
{

/// What the loopback channel has learned of the jamming, for the result.
struct JammingReport {
    std::vector<Cell> cells;
    bool measured = false;
    std::set<std::string> live_controls;
};

/// The loopback channel's last input. It puts the samples of the slots that are played
/// into the air, and finds the jammed cells of every slot.
class JammerInput
{
public:
    enum class Kind {
        closed,
        own_jammer, ///< answers `demand`, and lists the cells of the slots in between too
        on_demand, ///< a foreign block that answers `demand`, and is asked for every slot
        unknown,   ///< one of the next two, as its first sample will show
        free_bursts, ///< timed bursts in order, that nobody asked for
        stream       ///< plain samples, from the start of slot 0
    };

    /// `clock` and `air` must outlive it.
    JammerInput(const Settings& settings, const SampleClock& clock, BurstBuffer& air);

    void open(Kind kind);
    /// The stream has ended.
    void close();
    Kind kind() const { return d_kind; }
    /// Whether she has said that she will never send again.
    bool has_finished() const { return d_kind == Kind::closed || d_known_until == never; }

    /// The jamming must be known up to and including `slot`, which rises from call to
    /// call.
    void want(Slot slot, bool is_played);
    bool is_ready() const;
    /// The slots to put on `demand` now.
    std::vector<Slot> take_demands();

    /// Returns how many items it took.
    int read(const gr_complex* input,
             int ninput_items,
             const std::vector<gr::tag_t>& tags,
             std::uint64_t first_item);

    /// Its cells are those since the last call.
    JammingReport take_report();

private:
    int read_stream(const gr_complex* input, int ninput_items);
    void end_stream_slot();
    void take_burst(TimedBurst burst);
    void measure(Slot slot, const Samples& samples);
    bool is_played(Slot slot);

    Layout d_layout;
    BurstBuffer& d_air;
    BurstReader d_reader;
    InterferenceMeter d_meter;
    Kind d_kind = Kind::closed;
    Slot d_wanted_until = 0;
    std::deque<Slot> d_played;
    std::vector<Slot> d_demands;
    Slot d_demanded_until = 0;
    std::size_t d_unanswered = 0;
    Slot d_known_until = 0; ///< by the samples read, or by her word that she is idle
    Samples d_slot;
    JammingReport d_report;
};

} // namespace gr::epicast
