// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/modulator.h"

#include "phy/filters.h"

#include <gnuradio/epicast/errors.h>

#include <volk/volk.h>

#include <algorithm>
#include <string>

namespace gr::epicast
{

Modulator::Modulator(const Layout& layout)
    : d_layout(layout),
      d_response(pulse_response(layout,
                                layout.slot_symbols(),
                                std::sqrt(Layout::burst_power) / layout.slot_symbols())),
      d_symbols(layout.slot_symbols(), Fft::Direction::forward),
      d_wide(layout.slot_samples(), Fft::Direction::inverse)
{
}

Samples Modulator::burst(const Samples& symbols, Channel channel)
{
    if (symbols.size() > d_layout.frame_symbols()) {
        throw input_error(std::to_string(symbols.size()) +
                          " symbols do not fit a burst, which holds " +
                          std::to_string(d_layout.frame_symbols()));
    }
    const std::int64_t centre = d_layout.channel_bin(channel, d_layout.slot_symbols());
    d_symbols.clear();
    std::copy(symbols.begin(), symbols.end(),
              d_symbols.input() + Layout::filter_symbols / 2);
    const gr_complex* spectrum = d_symbols.run();

    // Shaping, interpolating and hopping are one product in the frequency domain. No
    // channel straddles DC, so its bins are adjacent.
    const std::int64_t bins = d_symbols.size();
    gr_complex* lowest = &d_wide.input_at(centre - bins);
    volk_32fc_32f_multiply_32fc(lowest, spectrum, d_response.data(), bins);
    volk_32fc_32f_multiply_32fc(lowest + bins, spectrum, &d_response[bins], bins);
    const gr_complex* wide = d_wide.run();
    std::fill_n(lowest, 2 * bins, gr_complex{});
    return {wide, wide + d_layout.burst_samples()};
}

} // namespace gr::epicast
