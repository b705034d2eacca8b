// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/settings.h"

namespace gr::epicast
{

/// The numbers in the pseudocode. A profile is one set of them; the defaults are the
/// paper's, with 1 for the factors that it leaves open.
struct Constants {
    double a = 1;
    double b = 1;
    double alpha = 0.24;
    unsigned first_iteration = 6; ///< MultiCast's first i, or Adv's first epoch
    double core_probability = 1.0 / 64;

    // Adv alone.
    unsigned epoch_power = 3;       ///< R grows as i to this power
    double least_messages = 1.5;    ///< times Rp²
    double most_frames = 2.2;       ///< times Rp²
    double least_silence = 0.9;     ///< times Rp
    double most_noise = 1.0 / 3000; ///< times Rp
    double wait = 2 / alpha;        ///< epochs from becoming a helper to halting
    unsigned quiet_span = 0;        ///< phases each side of ĵ that must be quiet too
};

/// The profile's constants for the algorithm, with the settings' overrides.
Constants constants_of(const ProtocolSettings& settings);

} // namespace gr::epicast
