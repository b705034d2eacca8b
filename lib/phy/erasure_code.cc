// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/erasure_code.h"

#include <isa-l/erasure_code.h>

#include <stdexcept>

namespace gr::epicast
{
namespace
{

/// Appends a row of ISA-L's gf_gen_cauchy1_matrix(), without making the other 255.
void append_row(Bytes& matrix, unsigned number, unsigned k)
{
    for (unsigned column = 0; column < k; ++column)
        matrix.push_back(number < k ? number == column : gf_inv(number ^ column));
}

/// `matrix` times the pieces of `data`, which lie end to end.
Bytes matrix_product(Bytes matrix, Bytes data, unsigned k)
{
    constexpr std::size_t table_bytes = 32;
    const std::size_t size = data.size() / k, rows = matrix.size() / k;
    Bytes tables(table_bytes * matrix.size()), product(rows * size);
    std::vector<std::uint8_t*> from(k), to(rows);
    for (std::size_t piece = 0; piece < k; ++piece)
        from[piece] = &data[piece * size];
    for (std::size_t row = 0; row < rows; ++row)
        to[row] = &product[row * size];
    ec_init_tables(k, rows, matrix.data(), tables.data());
    ec_encode_data(size, k, rows, tables.data(), from.data(), to.data());
    return product;
}

} // namespace

Bytes encode_fragment(const Bytes& message, std::size_t size, std::uint8_t number)
{
    const unsigned k = fragments_needed(message.size(), size);
    Bytes row, padded = message;
    append_row(row, number, k);
    padded.resize(k * size);
    return matrix_product(std::move(row), std::move(padded), k);
}

Bytes decode_fragments(const std::map<std::uint8_t, Bytes>& fragments,
                       std::size_t message_bytes)
{
    const auto k = static_cast<unsigned>(fragments.size());
    Bytes rows, data, inverse(std::size_t{k} * k);
    for (const auto& [number, bytes] : fragments) {
        append_row(rows, number, k);
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    if (gf_invert_matrix(rows.data(), inverse.data(), k) != 0)
        throw std::logic_error("k rows of a Cauchy code are always independent");
    Bytes message = matrix_product(std::move(inverse), std::move(data), k);
    message.resize(message_bytes);
    return message;
}

} // namespace gr::epicast
