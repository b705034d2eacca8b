// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/resampler.h"
#include "recording/sigmf.h"
#include "recording/sigmf_files.h"

#include <deque>

namespace gr::epicast
{

/// What a user says of a file of samples, and by which key or option.
struct StatedFormat {
    std::optional<double> sample_rate;
    std::string datatype;
    const char* sample_rate_name = "";
    const char* datatype_name = "";
    /// For a file whose rate is not known otherwise.
    std::optional<double> default_rate;
};

/// Reads anyone's recording, SigMF or raw, at another sample rate. Its captures follow
/// each other with no gap.
class IqFile
{
public:
    /// Throws input_error if the format is unknown, or the metadata contradicts `stated`.
    IqFile(const std::string& name, const StatedFormat& stated, double output_rate);

    /// How many samples it will give.
    std::uint64_t size() const { return d_size; }
    /// Appends the next samples. False once there are no more.
    bool read(Samples& out);

private:
    struct Segment {
        std::uint64_t header_bytes = 0;
        std::uint64_t samples = 0;
    };

    void find_segments(const SigmfMetadata& metadata);

    InputStream d_data;
    SampleFormat d_format;
    std::deque<Segment> d_segments;
    std::optional<Resampler> d_resampler;
    std::uint64_t d_size = 0;
};

} // namespace gr::epicast
