// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief The air between the nodes of one flowgraph, in virtual time.
 * \ingroup epicast
 *
 * It moves on once every node has planned a slot, and makes samples only
 * for the slots that someone hears. The stream ends when every node has finished.
 *
 * - Streams in: each node's bursts, in order; then, optionally, the jammer's, or
 *   any stream of samples, which is added to the band from slot 0 and measured.
 * - Streams out: what each node receives, tagged `rx_time` and `rx_rate`; then,
 *   optionally, what an observer sees in every slot of the observed range.
 * - In `declare`: from every node.
 * - In `stop`: any message ends the run. The monitor's `result` ends a flood so.
 * - Out `demand`: to the jammer.
 */
class EPICAST_API loopback_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<loopback_channel>;

    /// \param scenario the settings that the whole network shares
    /// \param observe_from the first slot of the observer's output
    /// \param observe_slots how many slots it covers; 0 for all that follow
    static sptr make(const scenario::sptr& scenario,
                     std::uint64_t observe_from = 0,
                     std::uint64_t observe_slots = 0);

    /// `channel.snr_db`, from any thread. The signals change, and the noise stays. The
    /// result says that it was changed.
    virtual void set_snr_db(double snr_db) = 0;
    /// Takes `channel.snr_db` if `edited` differs in it from the last scenario, and warns
    /// of changes to keys that are fixed for a run.
    virtual void set_scenario(const scenario::sptr& edited) = 0;
};

} // namespace gr::epicast
