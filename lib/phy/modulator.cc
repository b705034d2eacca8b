// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/modulator.h"

#include "phy/filters.h"

#include <gnuradio/epicast/errors.h>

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
    d_symbols.run();

    // Shaping, interpolating and hopping are one product in the frequency domain.
    d_wide.clear();
    const std::int64_t bins = d_response.size();
    for (std::int64_t bin = 1 - bins; bin < bins; ++bin) {
        d_wide.input_at(centre + bin) =
            d_symbols.output_at(bin) * d_response[std::abs(bin)];
    }
    const gr_complex* wide = d_wide.run();
    return {wide, wide + d_layout.burst_samples()};
}

} // namespace gr::epicast
