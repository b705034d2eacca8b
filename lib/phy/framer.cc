// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/framer.h"

#include "phy/convolutional_code.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// Two bits a symbol, lowest first. Of a million random words, this one looks least like
/// itself at any other delay and frequency. Pilots repeat it.
constexpr std::uint64_t preamble_word = 0xbd50b7a72efa54d1;

gr_complex known_symbol(std::size_t index)
{
    constexpr auto level = static_cast<float>(M_SQRT1_2);
    const auto bits = preamble_word >> 2 * (index % BurstFormat::preamble_symbols);
    return {(bits & 1) != 0 ? -level : level, (bits & 2) != 0 ? -level : level};
}

std::size_t data_position(std::size_t index)
{
    return BurstFormat::preamble_symbols + index + index / BurstFormat::data_run;
}

} // namespace

BurstFormat::BurstFormat(const FrameFormat& format)
    : d_data_symbols(8 * format.encoded_bytes() + code_tail_bits)
{
    for (std::size_t i = 0; i < preamble_symbols; ++i) {
        d_known_at.push_back(i);
    }
    for (std::size_t end = data_run; end <= d_data_symbols; end += data_run) {
        d_known_at.push_back(data_position(end) - 1);
    }
    for (std::size_t i = 0; i < d_known_at.size(); ++i) {
        d_known.push_back(known_symbol(i));
    }
}

Samples BurstFormat::assemble(const Bytes& encoded) const
{
    const Samples data = conv_encode(encoded);
    Samples all(symbols());
    for (std::size_t i = 0; i < d_known.size(); ++i) {
        all[d_known_at[i]] = d_known[i];
    }
    for (std::size_t i = 0; i < d_data_symbols; ++i) {
        all[data_position(i)] = data[i];
    }
    return all;
}

Samples BurstFormat::data_of(const Samples& symbols) const
{
    Samples data(d_data_symbols);
    for (std::size_t i = 0; i < d_data_symbols; ++i) {
        data[i] = symbols[data_position(i)];
    }
    return data;
}

Framer::Framer(const Layout& layout, const FrameKey& key, std::uint64_t run_id)
    : d_codec(key, run_id, layout.frame_format()), d_format(layout.frame_format())
{
}

Samples Framer::symbols(const Frame& frame, Slot slot, Channel channel) const
{
    return d_format.assemble(d_codec.encode(frame, slot, channel));
}

} // namespace gr::epicast
