// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Plays the scenario's jammer, and stops at her budget.
 * \ingroup epicast
 *
 * - Stream out: bursts tagged `tx_time` and `packet_len`.
 * - In `demand`: in loopback, the slots that the loopback_channel needs samples for.
 *   A loopback jammer emits nothing else, and tags each burst with the cells that she
 *   has `jammed` since the last. For a reactive jammer each brings the slot's samples.
 * - In `faults`: on air, the USRP sink's `async_msgs`. If an X3xx falls behind, she then
 *   leaves gaps for it to catch up in.
 * - Optional stream in: on air, a USRP source. Only its time is read, never its
 *   samples, so that the jammer can join late and queue few bursts. Without it the
 *   schedule is played from slot 0, as fast as the sink takes it. With network time she
 *   needs it, and searches it for frames.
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

    /// The energy of the slots played so far: 1 a channel a slot.
    virtual std::uint64_t spent() const = 0;

    /// \name Live controls
    /// For any thread. They throw input_error for a value that their key does not take.
    /// Her budget holds throughout, and a loopback result names those that were changed.
    ///@{
    /// While she is off she spends nothing.
    virtual void set_enabled(bool enabled) = 0;
    /// `jammer.power_db`. On air it cannot rise above the scenario's, which is full
    /// scale.
    virtual void set_power_db(double power_db) = 0;
    /// `jammer.waveform`.
    virtual void set_waveform(const std::string& name) = 0;
    /// `jammer.fraction`, her share of the channels.
    virtual void set_fraction(double fraction) = 0;
    /// Takes those of the three keys in which `edited` differs from the last scenario.
    virtual void set_scenario(const scenario::sptr& edited) = 0;
    ///@}
};

} // namespace gr::epicast
