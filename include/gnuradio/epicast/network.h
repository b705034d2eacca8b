// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/monitor.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief A whole loopback network: its nodes, jammer, channel and monitor.
 * \ingroup epicast
 *
 * It waits for its message, unless it has several superframes, gives the run that
 * gr::epicast::loopback() gives, and ends.
 *
 * - In `message`: what to broadcast; `for_node` chooses among the sources.
 * - Optional stream in: interference, from the start of slot 0. Its energy is measured.
 * - Optional stream out: the band in every slot, as an observer sees it.
 * - Out `delivered`: each message, once from each node.
 * - Out `confirmed`: each message whose source knows that all have it.
 * - Out `status`: the events of all nodes, in slot order.
 * - Out `result`: the result of each superframe, as a PDU of JSON text.
 *
 * Its methods may be called from any thread. The result names the settings that they
 * changed.
 */
class EPICAST_API network : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<network>;

    /// \param scenario of level `loopback`
    /// \param result_file where to write the result as JSON; empty for nowhere
    /// \param print_summary whether to print the result for people to read
    static sptr make(const scenario::sptr& scenario,
                     const std::string& result_file = "",
                     bool print_summary = false);

    /// As the monitor's.
    virtual monitor::counts progress() const = 0;
    virtual bool complete() const = 0;
    virtual std::string result() const = 0;

    /// As the jammer's setters.
    virtual void set_jammer_enabled(bool enabled) = 0;
    virtual void set_jammer_power_db(double power_db) = 0;
    virtual void set_jammer_waveform(const std::string& name) = 0;
    virtual void set_jammer_fraction(double fraction) = 0;

    /// As the loopback channel's.
    virtual void set_snr_db(double snr_db) = 0;
    virtual void set_scenario(const scenario::sptr& edited) = 0;
};

} // namespace gr::epicast
