// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"
#include "phy/samples.h"

#include <set>

namespace gr::epicast
{

/// Zeros that bring the encoder back to its first state.
constexpr std::size_t code_tail_bits = 6;

/// The K = 7, rate 1/2 code (171, 133 octal): a QPSK symbol for each bit, highest bit of
/// a byte first, and for each tail bit.
Samples conv_encode(const Bytes& bytes);

/// A soft Viterbi decoder that goes on to the second most likely codeword, the third, and
/// so on. With the frame's tag to pick the right one, that is worth about 1 dB. The
/// decoders of GNU Radio and VOLK keep too little of the trellis for it.
class ListDecoder
{
public:
    explicit ListDecoder(std::size_t list_size) : d_list_size(list_size) {}

    /// Returns the most likely bytes. The symbols must be finite, at any scale.
    Bytes best(const Samples& symbols);
    /// The next most likely, until the list is used up.
    std::optional<Bytes> next();

private:
    /// A path that follows `parent` back from the end, and leaves it at `step`.
    struct Candidate {
        float cost = 0;
        std::size_t parent = 0;
        std::size_t step = 0;

        bool operator<(const Candidate& other) const { return cost < other.cost; }
    };

    std::uint8_t* states_of(std::size_t path) { return &d_states[path * d_steps]; }
    float margin(std::size_t step, unsigned state) const;
    Bytes trace_back(std::size_t step, unsigned state);
    void add_candidates();

    std::size_t d_list_size;
    std::size_t d_steps = 0;
    /// By step and state: how much better the way in from the upper half of the states
    /// is.
    std::vector<float> d_margins;
    /// By path and step: the state after it.
    std::vector<std::uint8_t> d_states;
    std::size_t d_paths = 0;
    Candidate d_latest;
    std::multiset<Candidate> d_candidates;
};

} // namespace gr::epicast
