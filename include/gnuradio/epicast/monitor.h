// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Gathers the status of the nodes into the result of the run.
 * \ingroup epicast
 *
 * - In `status`: from every node that it watches.
 * - In `faults`: the `async_msgs` of the USRP sink, for late bursts and underflows.
 * - Out `result`: the result as a PDU of JSON text, as the run or each superframe ends.
 *
 * Its methods may be called from any thread, during the run or after it.
 */
class EPICAST_API monitor : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<monitor>;

    /// The run so far, for a live display.
    struct counts {
        std::uint64_t slots = 0;
        unsigned informed = 0;
        unsigned halted = 0;
        std::uint64_t max_node_cost = 0;
        std::uint64_t jammer_cost = 0;
        std::vector<bool> is_informed; ///< for each node that is watched
    };

    /// \param scenario the settings that the whole network shares
    /// \param index the one node to watch, as on air; -1 for the whole network
    /// \param result_file where to write the result as JSON; empty for nowhere
    /// \param print_summary whether to print the result for people to read
    static sptr make(const scenario::sptr& scenario,
                     int index = -1,
                     const std::string& result_file = "",
                     bool print_summary = false);

    virtual counts progress() const = 0;

    /// Whether the run is over.
    virtual bool complete() const = 0;

    /// The result as one line of JSON. Until the run is over it reads `interrupted`. In a
    /// series it is that of the superframe under way, or else of the last.
    virtual std::string result() const = 0;
};

} // namespace gr::epicast
