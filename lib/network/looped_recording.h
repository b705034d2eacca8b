// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// The IQ recording of jammer.file, at the band's rate and at its level, over and over
/// from slot 0. It never changes, so trials may share one.
class LoopedRecording
{
public:
    /// It is held in memory.
    static constexpr std::uint64_t max_samples = std::uint64_t{1} << 26U;

    /// Throws input_error for a file that cannot be played.
    explicit LoopedRecording(const Settings& settings);

    /// Empty for a slot that lies in a pause.
    Samples slot(Slot slot, float gain = 1) const;

private:
    double loudest_cell(const Settings& settings) const;

    Samples d_samples;
    std::uint64_t d_period; ///< in samples, with the pause
    std::size_t d_slot_samples;
    float d_gain = 1;
};

/// Null unless jammer.file is an IQ recording.
std::shared_ptr<const LoopedRecording> looped_recording_of(const Settings& settings);

} // namespace gr::epicast
