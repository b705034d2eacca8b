// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/sample_format.h"

#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace gr::epicast
{

SampleFormat::SampleFormat(std::string_view datatype)
{
    constexpr std::array<std::string_view, 8> types = {"cf64", "cf32", "ci32", "cu32",
                                                       "ci16", "cu16", "ci8",  "cu8"};
    const auto type = datatype.substr(0, datatype.find('_'));
    const auto order = datatype.substr(type.size());
    const bool has_order =
        order == "_le" || order == "_be" || (order.empty() && ends_with(type, "8"));
    if (!has_order || std::find(types.begin(), types.end(), type) == types.end())
        throw input_error("its datatype is " + in_quotes(datatype) +
                          ", and not complex like cf32_le, ci16_le or cu8");
    d_kind = type[1];
    d_bytes = std::stoi(std::string(type.substr(2))) / 8;
    d_is_big_endian = order == "_be";
}

float SampleFormat::component(const char* bytes) const
{
    std::uint64_t bits = 0;
    for (unsigned k = 0; k < d_bytes; ++k)
        bits = bits << 8U |
               static_cast<unsigned char>(bytes[d_is_big_endian ? k : d_bytes - 1 - k]);
    if (d_kind == 'f') {
        const auto low_half = static_cast<std::uint32_t>(bits);
        float narrow = 0;
        double wide = 0;
        std::memcpy(&narrow, &low_half, sizeof narrow);
        std::memcpy(&wide, &bits, sizeof wide);
        return d_bytes == 4 ? narrow : static_cast<float>(wide);
    }
    // Flipping the sign bit turns two's complement into offset binary.
    const std::uint64_t half = std::uint64_t{1} << (8 * d_bytes - 1);
    return static_cast<float>(static_cast<double>(d_kind == 'i' ? bits ^ half : bits) /
                                  static_cast<double>(half) -
                              1);
}

void SampleFormat::decode(const char* bytes, gr_complex* samples, std::size_t count) const
{
    if (*this == SampleFormat() &&
        boost::endian::order::native == boost::endian::order::little) {
        std::memcpy(static_cast<void*>(samples), bytes, count * sample_bytes());
        return;
    }
    for (std::size_t k = 0; k < count; ++k, bytes += sample_bytes())
        samples[k] = {component(bytes), component(bytes + d_bytes)};
}

} // namespace gr::epicast
