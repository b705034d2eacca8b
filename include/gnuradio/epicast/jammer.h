// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Plays the scenario's oblivious jamming schedule, and stops at its budget.
 * \ingroup epicast
 *
 * - Stream out: bursts tagged `tx_time` and `packet_len`.
 * - In `demand`: in loopback, the slots that the loopback_channel needs samples for.
 *   A loopback jammer emits nothing else, and tags each burst with the cells that she
 *   has `jammed` since the last.
 * - In `faults`: on air, the USRP sink's `async_msgs`. If an X3xx falls behind, she then
 *   leaves gaps for it to catch up in.
 * - Optional stream in: on air, a USRP source. Only its time is read, never its
 *   samples, so that the jammer can join late and queue few bursts. Without it the
 *   schedule is played from slot 0, as fast as the sink takes it.
 */
class EPICAST_API jammer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jammer>;

    /// \param scenario the settings that the whole network shares
    /// \param cabled_or_shielded the user's statement that no signal reaches open air,
    ///        where jamming is illegal in most places
    /// \throws input_error for an on-air scenario without that statement
    static sptr make(const scenario::sptr& scenario, bool cabled_or_shielded = false);

    /// On air, the energy of the bursts emitted so far: 1 a channel a slot.
    virtual std::uint64_t spent() const = 0;
};

} // namespace gr::epicast
