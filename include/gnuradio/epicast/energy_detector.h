// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Tells silence from everything else, against a floor that jamming cannot raise.
 * \ingroup epicast
 *
 * - In `slot`: from the hop_receiver.
 * - Out `detection`: the same PDU with `heard` (silence or noise) and `power_db`.
 */
class EPICAST_API energy_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<energy_detector>;

    /// \param scenario the settings that the whole network shares
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
