// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "blocks/pmt_keys.h"
#include "phy/frame.h"
#include "phy/samples.h"

#include <string>
#include <utility>

namespace gr::epicast
{

/// A PDU, read and written by key. Every message between our blocks is one.
///
/// The readers throw input_error, naming the key, if it is missing or of another type.
class Pdu
{
public:
    Pdu();
    explicit Pdu(const pmt::pmt_t& message);

    /// A PDU about one channel in one slot.
    static Pdu at(Slot slot, Channel channel);

    pmt::pmt_t message() const;

    bool has(const pmt::pmt_t& key) const { return find(key) != nullptr; }
    bool flag(const pmt::pmt_t& key) const;
    std::uint64_t count(const pmt::pmt_t& key) const;
    std::int64_t integer(const pmt::pmt_t& key) const;
    double number(const pmt::pmt_t& key) const;
    std::string text(const pmt::pmt_t& key) const;
    pmt::pmt_t get(const pmt::pmt_t& key) const;
    Slot slot() const { return count(keys().slot); }
    /// A time frame's may be negative, and then wraps round.
    Slot signed_slot() const;
    Channel channel() const { return count(keys().channel); }
    Bytes bytes() const;
    Samples samples() const;

    Pdu& set(const pmt::pmt_t& key, const pmt::pmt_t& value);
    Pdu& set_count(const pmt::pmt_t& key, std::uint64_t value);
    Pdu& set_data(const Bytes& bytes);
    Pdu& set_data(const Samples& samples);

private:
    const pmt::pmt_t* find(const pmt::pmt_t& key) const;

    /// Unpacked once, as every look-up in a PMT dictionary walks it with dynamic casts.
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> d_metadata;
    pmt::pmt_t d_data;
};

/// What a user's block means by a message: the bytes of a PDU or a vector, or a symbol's
/// text. Throws input_error for anything else.
Bytes bytes_of_message(const pmt::pmt_t& message);

} // namespace gr::epicast
