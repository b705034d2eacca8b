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

Pdu::Pdu() : d_data(pmt::make_u8vector(0, 0)) {}

Pdu::Pdu(const pmt::pmt_t& message)
{
    if (!pmt::is_pdu(message))
        throw input_error("it is not a PDU (a pair of a dictionary and a vector)");
    for (pmt::pmt_t rest = pmt::car(message); !pmt::is_null(rest);
         rest = pmt::cdr(rest)) {
        const pmt::pmt_t entry = pmt::car(rest);
        d_metadata.emplace_back(pmt::car(entry), pmt::cdr(entry));
    }
    d_data = pmt::cdr(message);
}

Pdu Pdu::at(Slot slot, Channel channel)
{
    return Pdu().set_count(keys().slot, slot).set_count(keys().channel, channel);
}

pmt::pmt_t Pdu::message() const
{
    pmt::pmt_t dictionary = pmt::make_dict();
    for (auto entry = d_metadata.rbegin(); entry != d_metadata.rend(); ++entry)
        dictionary = pmt::acons(entry->first, entry->second, dictionary);
    return pmt::cons(dictionary, d_data);
}

const pmt::pmt_t* Pdu::find(const pmt::pmt_t& key) const
{
    for (const auto& entry : d_metadata)
        if (entry.first == key) // symbols are interned
            return &entry.second;
    return nullptr;
}

bool Pdu::flag(const pmt::pmt_t& key) const
{
    return has(key) && pmt::is_true(*find(key));
}

pmt::pmt_t Pdu::get(const pmt::pmt_t& key) const
{
    if (!has(key))
        refuse(key, "is missing");
    return *find(key);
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

Slot Pdu::signed_slot() const
{
    return pmt::is_integer(get(keys().slot)) ? static_cast<Slot>(integer(keys().slot))
                                             : slot();
}

double Pdu::number(const pmt::pmt_t& key) const
{
    const pmt::pmt_t value = get(key);
    if (!pmt::is_real(value) && !pmt::is_integer(value))
        refuse(key, "must be a number");
    return pmt::to_double(value);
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
    if (has(key))
        *const_cast<pmt::pmt_t*>(find(key)) = value;
    else
        d_metadata.emplace_back(key, value);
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

Bytes bytes_of_message(const pmt::pmt_t& message)
{
    const pmt::pmt_t data = pmt::is_pair(message) ? pmt::cdr(message) : message;
    if (pmt::is_symbol(data)) {
        const std::string text = pmt::symbol_to_string(data);
        return {text.begin(), text.end()};
    }
    if (!pmt::is_u8vector(data) && !pmt::is_s8vector(data))
        throw input_error("it must be a PDU of bytes, a vector of bytes or a symbol");
    std::size_t size = pmt::length(data);
    const auto* first =
        size == 0
            ? nullptr
            : static_cast<const std::uint8_t*>(pmt::uniform_vector_elements(data, size));
    return {first, first + size};
}

} // namespace gr::epicast
