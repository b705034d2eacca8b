// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pdu.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

[[noreturn]] void refuse(const pmt::pmt_t& key, const std::string& why)
{
    throw input_error("`" + pmt::symbol_to_string(key) + "` " + why);
}

} // namespace

Pdu::Pdu() : d_metadata(pmt::make_dict()), d_data(pmt::make_u8vector(0, 0)) {}

Pdu::Pdu(const pmt::pmt_t& message)
{
    if (!pmt::is_pdu(message))
        throw input_error("it is not a PDU (a pair of a dictionary and a vector)");
    d_metadata = pmt::car(message);
    d_data = pmt::cdr(message);
}

Pdu Pdu::at(Slot slot, Channel channel)
{
    return Pdu().set_count(keys().slot, slot).set_count(keys().channel, channel);
}

bool Pdu::has(const pmt::pmt_t& key) const { return pmt::dict_has_key(d_metadata, key); }

bool Pdu::flag(const pmt::pmt_t& key) const
{
    return pmt::is_true(pmt::dict_ref(d_metadata, key, pmt::PMT_F));
}

pmt::pmt_t Pdu::get(const pmt::pmt_t& key) const
{
    pmt::pmt_t value = pmt::dict_ref(d_metadata, key, pmt::PMT_EOF);
    if (pmt::is_eof_object(value))
        refuse(key, "is missing");
    return value;
}

std::uint64_t Pdu::count(const pmt::pmt_t& key) const
{
    const pmt::pmt_t value = get(key);
    if (!pmt::is_uint64(value) && !(pmt::is_integer(value) && pmt::to_long(value) >= 0))
        refuse(key, "must be a whole number from 0");
    return pmt::to_uint64(value);
}

std::int64_t Pdu::integer(const pmt::pmt_t& key) const
{
    const pmt::pmt_t value = get(key);
    if (!pmt::is_integer(value))
        refuse(key, "must be a whole number");
    return pmt::to_long(value);
}

std::string Pdu::text(const pmt::pmt_t& key) const
{
    const pmt::pmt_t value = get(key);
    if (!pmt::is_symbol(value))
        refuse(key, "must be a symbol");
    return pmt::symbol_to_string(value);
}

Bytes Pdu::bytes() const
{
    if (!pmt::is_u8vector(d_data))
        throw input_error("its data must be bytes");
    return pmt::length(d_data) == 0 ? Bytes() : pmt::u8vector_elements(d_data);
}

Samples Pdu::samples() const
{
    if (pmt::length(d_data) == 0)
        return {};
    if (!pmt::is_c32vector(d_data))
        throw input_error("its data must be complex floats");
    return pmt::c32vector_elements(d_data);
}

Pdu& Pdu::set(const pmt::pmt_t& key, const pmt::pmt_t& value)
{
    d_metadata = pmt::dict_add(d_metadata, key, value);
    return *this;
}

Pdu& Pdu::set_count(const pmt::pmt_t& key, std::uint64_t value)
{
    return set(key, pmt::from_uint64(value));
}

Pdu& Pdu::set_data(const Bytes& bytes)
{
    d_data = pmt::init_u8vector(bytes.size(), bytes);
    return *this;
}

Pdu& Pdu::set_data(const Samples& samples)
{
    d_data = pmt::init_c32vector(samples.size(), samples);
    return *this;
}

} // namespace gr::epicast
