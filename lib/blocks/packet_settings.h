// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

namespace gr::epicast
{

/// The scenario that the packet blocks' parameters stand for. Throws input_error.
Settings packet_settings(unsigned channels,
                         unsigned payload_bytes,
                         double sample_rate,
                         const std::string& key_file,
                         std::uint64_t run);

} // namespace gr::epicast
