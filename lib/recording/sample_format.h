// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/gr_complex.h>

#include <string_view>

namespace gr::epicast
{

/// One of SigMF's complex datatypes, such as cf32_le, ci16_le or cu8.
class SampleFormat
{
public:
    /// Throws input_error for any other name.
    explicit SampleFormat(std::string_view datatype);
    /// cf32_le.
    SampleFormat() = default;

    bool operator==(const SampleFormat& other) const
    {
        return d_kind == other.d_kind && d_bytes == other.d_bytes &&
               d_is_big_endian == other.d_is_big_endian;
    }

    std::size_t sample_bytes() const { return 2 * d_bytes; }
    /// Integers are scaled so that their full scale is 1.
    void decode(const char* bytes, gr_complex* samples, std::size_t count) const;

private:
    float component(const char* bytes) const;

    char d_kind = 'f';
    unsigned d_bytes = 4;
    bool d_is_big_endian = false;
};

} // namespace gr::epicast
