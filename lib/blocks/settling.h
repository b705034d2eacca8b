// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::epicast
{

/// A radio's DC and IQ corrections take about this long to settle.
constexpr std::uint64_t settling_samples = 200'000;

} // namespace gr::epicast
