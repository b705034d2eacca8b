// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

/// The names of the channel's random streams, which keep them apart under one seed.
namespace gr::epicast::streams
{

constexpr std::uint64_t noise = 0x61697201;
constexpr std::uint64_t oscillator = 0x61697202;
constexpr std::uint64_t pair = 0x61697203;
constexpr std::uint64_t echoes = 0x61697204;
constexpr std::uint64_t front_end = 0x61697205;

} // namespace gr::epicast::streams
