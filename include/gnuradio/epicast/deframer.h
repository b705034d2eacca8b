// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Looks for an authentic frame in each slot that is not silent.
 * \ingroup epicast
 *
 * - In `detection`: from the energy_detector.
 * - Out `heard`: a PDU whose `heard` is silence, message, beacon or noise. A message
 *   carries its bytes.
 */
class EPICAST_API deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<deframer>;

    /// \param scenario the settings that the whole network shares
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
