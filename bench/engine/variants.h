// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/settings.h"

#include <vector>

namespace gr::epicast
{

/// The paper's five algorithms, the last two on so many channels.
inline std::vector<ProtocolSettings> five_variants(Channel multicast_channels,
                                                   Channel adv_channels)
{
    std::vector<ProtocolSettings> variants(5);
    variants[0].algorithm = algorithms::core();
    variants[2].algorithm = variants[4].algorithm = algorithms::adv();
    variants[3].channels = multicast_channels;
    variants[4].channels = adv_channels;
    return variants;
}

} // namespace gr::epicast
