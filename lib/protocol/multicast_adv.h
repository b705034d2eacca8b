// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/algorithm.h"

namespace gr::epicast
{

/// The numbers of MultiCastAdv that no key sets. docs/algorithms.md has the calibration
/// behind the practical profile's.
struct AdvConstants {
    unsigned epoch_power; ///< R grows as i to this power
    double min_messages;  ///< times Rp²
    double max_frames;    ///< times Rp²
    double min_silence;   ///< times Rp
    double max_noise;     ///< times Rp
    double wait;          ///< epochs from becoming a helper to halting
    unsigned quiet_span;  ///< phases each side of ĵ that must be quiet too
};

constexpr double default_alpha = 0.24;

inline AdvConstants adv_constants(const ProtocolSettings& s)
{
    if (s.profile == Profile::paper)
        return {3, 1.5, 2.2, 0.9, 1.0 / 3000, 2 / s.alpha.value_or(default_alpha), 0};
    return {1, 0.45, 2.2, 0.4, 0.15, 2, s.quiet_span.value_or(1)};
}

} // namespace gr::epicast
