// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/convolutional_code.h"

#include "phy/samples.h"

#include <algorithm>
#include <array>

namespace gr::epicast
{
namespace
{

constexpr unsigned states = 1U << code_tail_bits;
constexpr unsigned half = states / 2;

// The generators reversed, since the newest bit is the register's lowest.
constexpr unsigned in_phase_taps = 0117;
constexpr unsigned quadrature_taps = 0155;

constexpr float sign_of(unsigned bits) { return __builtin_parity(bits) ? -1.0F : 1.0F; }

/// What each of the lower states sends for a 0.
constexpr std::array<float, half> signs(unsigned taps)
{
    std::array<float, half> table{};
    for (unsigned state = 0; state < half; ++state) {
        table[state] = sign_of(state << 1 & taps);
    }
    return table;
}

/// States s and s + 32 both lead to 2s and 2s + 1, and their four branches differ only in
/// sign, because each generator taps both ends of the register.
EPICAST_VECTORIZED void
run_trellis(const gr_complex* symbols, std::size_t steps, float* __restrict margins)
{
    static constexpr auto in_phase = signs(in_phase_taps);
    static constexpr auto quadrature = signs(quadrature_taps);
    alignas(32) std::array<float, states> metrics;
    alignas(32) std::array<float, states> next;
    metrics.fill(-1e30F);
    metrics[0] = 0;
    for (std::size_t step = 0; step < steps; ++step, margins += states) {
        const gr_complex symbol = symbols[step];
        for (std::size_t s = 0; s < half; ++s) {
            const float branch =
                in_phase[s] * symbol.real() + quadrature[s] * symbol.imag();
            const float lower_zero = metrics[s] + branch;
            const float upper_zero = metrics[s + half] - branch;
            const float lower_one = metrics[s] - branch;
            const float upper_one = metrics[s + half] + branch;
            next[2 * s] = std::max(lower_zero, upper_zero);
            next[2 * s + 1] = std::max(lower_one, upper_one);
            margins[2 * s] = upper_zero - lower_zero;
            margins[2 * s + 1] = upper_one - lower_one;
        }
        metrics = next;
    }
}

unsigned state_before(unsigned state, bool from_upper)
{
    return state >> 1 | static_cast<unsigned>(from_upper) * half;
}

} // namespace

Samples conv_encode(const Bytes& bytes)
{
    static const auto symbol_of = [] {
        constexpr auto level = static_cast<float>(M_SQRT1_2);
        std::array<gr_complex, 2 * states> table;
        for (unsigned bits = 0; bits < table.size(); ++bits) {
            table[bits] = {level * sign_of(bits & in_phase_taps),
                           level * sign_of(bits & quadrature_taps)};
        }
        return table;
    }();
    Samples symbols(8 * bytes.size() + code_tail_bits);
    unsigned history = 0;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        const unsigned bit = i / 8 < bytes.size() ? bytes[i / 8] >> (7 - i % 8) & 1 : 0;
        history = history << 1 | bit;
        symbols[i] = symbol_of[history % symbol_of.size()];
    }
    return symbols;
}

Bytes ListDecoder::best(const Samples& symbols)
{
    d_steps = symbols.size();
    d_margins.resize(d_steps * states);
    d_states.resize(d_steps * d_list_size);
    run_trellis(symbols.data(), d_steps, d_margins.data());
    d_paths = 0;
    d_candidates.clear();
    d_latest = {0, 0, d_steps};
    return trace_back(d_steps, 0);
}

std::optional<Bytes> ListDecoder::next()
{
    if (d_paths == d_list_size) {
        return std::nullopt;
    }
    add_candidates();
    if (d_candidates.empty()) {
        return std::nullopt;
    }
    d_latest = d_candidates.extract(d_candidates.begin()).value();
    std::copy_n(states_of(d_latest.parent), d_steps, states_of(d_paths));
    const unsigned state = states_of(d_paths)[d_latest.step];
    const bool survivor_is_upper = margin(d_latest.step, state) > 0;
    return trace_back(d_latest.step, state_before(state, !survivor_is_upper));
}

float ListDecoder::margin(std::size_t step, unsigned state) const
{
    return d_margins[step * states + state];
}

/// Finishes a new path along the survivors, from `state` just before `step`.
Bytes ListDecoder::trace_back(std::size_t step, unsigned state)
{
    std::uint8_t* path = states_of(d_paths++);
    const float* margins = d_margins.data();
    // An alternative path is a copy of its parent, and is done when it rejoins it.
    const bool alternative = d_paths > 1;
    while (step-- > 0 && !(alternative && path[step] == state)) {
        path[step] = state;
        state = state_before(state, margins[step * states + state] > 0);
    }
    // A state is the last six bits, so two of them hold a byte.
    Bytes bytes((d_steps - code_tail_bits) / 8);
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        bytes[i] = path[8 * i + 1] << 6 | path[8 * i + 7];
    }
    return bytes;
}

/// Every codeword is the best one with some deviations. Taking them in order from the end
/// reaches each codeword once.
void ListDecoder::add_candidates()
{
    const std::size_t parent = d_paths - 1;
    const std::size_t room = d_list_size - d_paths;
    const std::uint8_t* path = states_of(parent);
    float worst = d_candidates.size() < room ? INFINITY : d_candidates.rbegin()->cost;
    for (std::size_t step = code_tail_bits; step < d_latest.step; ++step) {
        const float cost = d_latest.cost + std::abs(margin(step, path[step]));
        if (cost < worst) {
            d_candidates.insert({cost, parent, step});
            if (d_candidates.size() > room) {
                d_candidates.erase(std::prev(d_candidates.end()));
                worst = d_candidates.rbegin()->cost;
            }
        }
    }
}

} // namespace gr::epicast
