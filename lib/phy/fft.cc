// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/fft.h"

#include <fftw3.h>
#include <gnuradio/fft/fft.h>

#include <algorithm>
#include <mutex>

namespace gr::epicast
{

Fft::Fft(std::size_t size, Direction direction) : d_input(size), d_output(size)
{
    // FFTW has one planner a process, and GNU Radio's blocks use it too.
    const std::scoped_lock lock(fft::planner::mutex());
    d_plan.reset(fftwf_plan_dft_1d(
        static_cast<int>(size), reinterpret_cast<fftwf_complex*>(d_input.data()),
        reinterpret_cast<fftwf_complex*>(d_output.data()),
        direction == Direction::forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE));
}

void Fft::Destroy::operator()(fftwf_plan_s* plan) const
{
    const std::scoped_lock lock(fft::planner::mutex());
    fftwf_destroy_plan(plan);
}

void Fft::clear() { std::fill(d_input.begin(), d_input.end(), gr_complex{}); }

const gr_complex* Fft::run()
{
    fftwf_execute(d_plan.get());
    return d_output.data();
}

const gr_complex* Fft::run(const gr_complex* input)
{
    auto* from = const_cast<gr_complex*>(input);
    if (fftwf_alignment_of(components(from)) != 0) {
        std::copy_n(input, size(), from = d_input.data());
    }
    fftwf_execute_dft(d_plan.get(), reinterpret_cast<fftwf_complex*>(from),
                      reinterpret_cast<fftwf_complex*>(d_output.data()));
    return d_output.data();
}

} // namespace gr::epicast
