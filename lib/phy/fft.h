// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

#include <volk/volk_alloc.hh>

#include <memory>

struct fftwf_plan_s;

namespace gr::epicast
{

/// An unscaled transform that leaves its input as it was.
///
/// gr::fft plans by timing trials, which takes seconds at a slot's size and rounds
/// differently from run to run. This plans by estimate, so runs repeat bit for bit.
class Fft
{
public:
    enum class Direction { forward, inverse };

    Fft(std::size_t size, Direction direction);

    std::size_t size() const { return d_input.size(); }
    /// Zeros at first.
    gr_complex* input() { return d_input.data(); }
    /// A negative index counts from the end.
    gr_complex& input_at(std::int64_t index) { return d_input[wrap(index)]; }
    void clear();
    /// Returns the output.
    const gr_complex* run();
    /// The same bits from another array, with no copy if it is aligned.
    const gr_complex* run(const gr_complex* input);

private:
    struct Destroy {
        void operator()(fftwf_plan_s* plan) const;
    };

    std::size_t wrap(std::int64_t index) const
    {
        return index < 0 ? index + size() : index;
    }

    volk::vector<gr_complex> d_input;
    volk::vector<gr_complex> d_output;
    std::unique_ptr<fftwf_plan_s, Destroy> d_plan;
};

} // namespace gr::epicast
