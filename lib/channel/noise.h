// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

namespace gr::epicast
{

/// Writes part of an endless white Gaussian noise of this power. Each sample is a fresh
/// draw, and depends on the seed, the receiver and its own index alone.
void write_noise(std::uint64_t seed,
                 std::uint64_t receiver,
                 double power,
                 SampleIndex first,
                 gr_complex* out,
                 std::size_t count);

} // namespace gr::epicast
