// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/sample_clock.h"

#include <gnuradio/epicast/hop_receiver.h>
#include <gnuradio/epicast/hop_transmitter.h>

namespace gr::epicast
{

// The two blocks of a node that follow its clock.
hop_transmitter::sptr make_hop_transmitter(const scenario::sptr& scenario,
                                           std::shared_ptr<const SampleClock> clock);
hop_receiver::sptr make_hop_receiver(const scenario::sptr& scenario,
                                     std::shared_ptr<const SampleClock> clock);

} // namespace gr::epicast
