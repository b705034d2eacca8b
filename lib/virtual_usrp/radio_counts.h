// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::epicast
{

/// What one virtual radio did, as the air saw it.
struct RadioCounts {
    std::uint64_t bursts = 0;      ///< that left the antenna to their end
    std::uint64_t late_bursts = 0; ///< reports of them; each packet may get one
    std::uint64_t underflows = 0;
    std::uint64_t off_grid_bursts = 0; ///< whose time fell between two samples
    std::uint64_t clipped_samples = 0;
    std::uint64_t max_queued_samples = 0; ///< waiting to be sent
    std::uint64_t overflows = 0;
    std::uint64_t receive_queue_samples = 0; ///< what its host asked room for
};

} // namespace gr::epicast
