// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recording/sample_format.h"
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
    /// It has the `epicast:` fields, which give the scenario and the captures' slots.
    bool has_scenario = false;
    Level level = Level::loopback;
    std::uint64_t trial = 0;
    Values scenario;
    SampleFormat format;
    std::optional<double> sample_rate;
    std::string dataset; ///< the data file's name, if it is not the usual one
    std::uint64_t trailing_bytes = 0;

    /// A run of whole slots.
    struct Capture {
        SlotRange slots;
        /// Counted from the file's first sample; unset, it follows the capture before.
        std::optional<std::uint64_t> first_sample;
        std::uint64_t header_bytes = 0; ///< before it, that are not samples
    };
    std::vector<Capture> captures;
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

/// Throws input_error, naming the file, unless it describes complex samples.
SigmfMetadata parse_sigmf(const std::string& text, const std::string& path);

} // namespace gr::epicast
