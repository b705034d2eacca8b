// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/values.h"

namespace gr::epicast
{

struct SlotRange {
    Slot first = 0;
    Slot count = 0;

    Slot end() const { return first + count; }
    bool holds(Slot slot) const { return slot >= first && slot < end(); }
};

/// Something that was on one channel in one recorded slot.
struct Annotation {
    Slot slot = 0;
    Channel channel = 0;
    std::string label;
    std::optional<NodeId> node;
};

/// What a .sigmf-meta file says of its samples.
struct SigmfMetadata {
    Level level = Level::loopback;
    std::uint64_t trial = 0;
    Values scenario;
    /// The data file holds these runs of whole slots, end to end, in rising order.
    std::vector<SlotRange> captures;
};

/// NAME.sigmf-meta and NAME.sigmf-data. The name may be either file's.
struct SigmfPaths {
    explicit SigmfPaths(std::string name);

    std::string meta;
    std::string data;
};

/// Leaves out annotations of slots that no capture holds.
std::string sigmf_text(const Settings& settings,
                       const std::vector<SlotRange>& captures,
                       std::vector<Annotation> annotations);

/// Throws input_error, naming the file, unless sigmf_text() could have written it.
SigmfMetadata read_sigmf(const std::string& path);

} // namespace gr::epicast
