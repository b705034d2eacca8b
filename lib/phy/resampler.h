// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

#include <volk/volk_alloc.hh>

#include <memory>

namespace gr::filter::kernel
{
class pfb_arb_resampler_ccf;
}

namespace gr::epicast
{

/// Changes a stream's sample rate, with GNU Radio's polyphase kernel. It is flat over 80%
/// of the narrower band, and has no delay.
class Resampler
{
public:
    /// Throws input_error if the rates are more than 256 times apart.
    Resampler(double from_hz, double to_hz);
    ~Resampler();

    /// Appends what these samples yield to `out`.
    void push(const Samples& in, Samples& out);
    /// Appends the rest, at the stream's end.
    void finish(Samples& out);

private:
    void filter(Samples& out);

    double d_ratio;
    /// Null at equal rates.
    std::unique_ptr<filter::kernel::pfb_arb_resampler_ccf> d_kernel;
    /// The kernel reads from the aligned address at or before its input.
    volk::vector<gr_complex> d_pending;
    std::uint64_t d_samples_in = 0;
    std::uint64_t d_samples_out = 0;
};

} // namespace gr::epicast
