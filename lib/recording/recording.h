// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"
#include "protocol/event.h"
#include "recording/sigmf.h"
#include "text/output_file.h"

#include <atomic>
#include <exception>

namespace gr::epicast
{

/// Writes a range of slots as SigMF, with bursts and jamming annotated. One thread may
/// add slots while another notes events. The files appear at finish(), or
/// as soon as the range is over.
class Recording
{
public:
    /// Annotations are held in memory and must fit a file that replay can read.
    static constexpr Slot max_cells = 800'000;

    /// Throws input_error for a range over the limit, or files that cannot be made.
    Recording(const std::string& name, Settings settings, SlotRange range);

    const SlotRange& range() const { return d_range; }
    const SigmfPaths& paths() const { return d_paths; }
    Slot slots_recorded() const;

    /// Takes whole slots in rising order. A failed write is kept for finish(), so that a
    /// full disk does not end the run.
    void add_slot(Slot slot, const Samples& samples);

    void note(const Event& event);

    /// Writes the files if the samples have passed the range, and so have the events,
    /// which are noted up to `slot`. A failure is kept for finish().
    void finish_if_over(Slot slot);

    /// Throws device_error if anything could not be written.
    void finish();

private:
    void write_slot(Slot slot, const Samples& samples);

    Settings d_settings;
    SlotRange d_range;
    SigmfPaths d_paths;
    OutputFile d_data;
    OutputFile d_meta;
    std::exception_ptr d_failure;
    std::atomic<bool> d_samples_are_over = false;
    bool d_is_written = false;
    std::vector<SlotRange> d_captures;
    std::vector<Annotation> d_annotations;
};

/// Reads "FIRST:END", where END is the slot after the last.
SlotRange parse_slot_range(const std::string& text);

} // namespace gr::epicast
