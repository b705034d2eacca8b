// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/iq_file.h"

#include "scenario/iq_file_name.h"
#include "text/file.h"

#include <fmt/format.h>

namespace gr::epicast
{

namespace
{

constexpr std::uint64_t samples_a_read = 1U << 16U;

double rate_in_force(const SigmfMetadata& metadata, const StatedFormat& stated)
{
    const auto rate = metadata.sample_rate ? metadata.sample_rate
                      : stated.sample_rate ? stated.sample_rate
                                           : stated.default_rate;
    if (!rate)
        throw input_error(fmt::format("it does not say its sample rate; give {}",
                                      stated.sample_rate_name));
    if (std::abs(stated.sample_rate.value_or(*rate) / *rate - 1) > 1e-9)
        throw input_error(
            fmt::format("its core:sample_rate is {:.10g}, which contradicts {}", *rate,
                        stated.sample_rate_name));
    return *rate;
}

} // namespace

IqFile::IqFile(const std::string& name, const StatedFormat& stated, double output_rate)
{
    SigmfMetadata metadata;
    const bool is_sigmf = names_sigmf(name);
    if (is_sigmf) {
        const SigmfFiles files(name);
        metadata = parse_sigmf(files.metadata(), files.metadata_name());
        d_data = files.open_data(metadata.dataset);
    } else {
        d_data = open_file(name);
    }
    located_at(name, [&] {
        const std::string datatype = stated.datatype.empty()
                                         ? datatype_of_ending(name)
                                         : sigmf_datatype(stated.datatype);
        if (datatype.empty() && !is_sigmf)
            throw input_error(fmt::format("its name does not say what its samples are; "
                                          "give {}, as cf32, ci16 or cu8",
                                          stated.datatype_name));
        d_format = datatype.empty() ? metadata.format : SampleFormat(datatype);
        if (is_sigmf && !(d_format == metadata.format))
            throw input_error(
                fmt::format("its core:datatype contradicts {}", stated.datatype_name));
        find_segments(metadata);
        const double rate = rate_in_force(metadata, stated);
        d_resampler.emplace(rate, output_rate);
        d_size = std::llround(static_cast<double>(d_size) * output_rate / rate);
        if (d_size == 0)
            throw input_error("it holds no samples");
    });
}

void IqFile::find_segments(const SigmfMetadata& metadata)
{
    std::uint64_t left = d_data.size;
    const auto take = [&](std::uint64_t count, std::uint64_t bytes_each) {
        if (count > left / bytes_each)
            throw input_error(
                "it is cut short: it lacks captures that its metadata lists");
        left -= count * bytes_each;
        return count;
    };
    take(metadata.trailing_bytes, 1);
    d_segments.emplace_back();
    for (const auto& capture : metadata.captures) {
        const std::uint64_t first = capture.first_sample.value_or(d_size);
        if (first < d_size)
            throw input_error("its captures are out of order");
        d_size += d_segments.back().samples =
            take(first - d_size, d_format.sample_bytes());
        d_segments.push_back({take(capture.header_bytes, 1)});
    }
    d_size += d_segments.back().samples = left / d_format.sample_bytes();
}

bool IqFile::read(Samples& out)
{
    if (!d_resampler)
        return false;
    Segment& segment = d_segments.front();
    d_data.skip(std::exchange(segment.header_bytes, 0));
    Samples samples(std::min(segment.samples, samples_a_read));
    std::vector<char> bytes(samples.size() * d_format.sample_bytes());
    if (!samples.empty()) {
        d_data.read(bytes.data(), bytes.size());
        d_format.decode(bytes.data(), samples.data(), samples.size());
        d_resampler->push(samples, out);
    }
    if ((segment.samples -= samples.size()) == 0)
        d_segments.pop_front();
    if (d_segments.empty()) {
        d_resampler->finish(out);
        d_resampler.reset();
    }
    return true;
}

} // namespace gr::epicast
