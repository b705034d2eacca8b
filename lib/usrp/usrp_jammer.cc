// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/tasks.h"

#include "api/scenario_impl.h"
#include "text/numbers.h"
#include "usrp/advice.h"
#include "usrp/session.h"

#include <gnuradio/epicast/jammer.h>

#include <atomic>

namespace gr::epicast
{

void run_usrp_jammer(const Settings& settings,
                     bool cabled_or_shielded,
                     const UserInterface& user,
                     const std::function<void(const JamReport&)>& deliver)
{
    std::atomic<std::uint64_t> late{0};
    Session session(settings, user);
    if (settings.jammer.strategy == &strategies::none)
        throw input_error("there is nothing to play: choose --jammer and --budget");
    const auto jammer_block = jammer::make(scenario_of(settings), cabled_or_shielded);
    const auto tap = gnuradio::make_block_sptr<MessageTap>(
        keys().faults, [&](const pmt::pmt_t& fault) {
            late += pmt::list_has(
                pmt::dict_ref(pmt::cdr(fault), keys().event_code, pmt::PMT_NIL),
                keys().time_error);
        });

    const auto wire = [&](const Device& device) {
        gr::top_block& flowgraph = session.flowgraph();
        flowgraph.connect(device.source, 0, jammer_block, 0);
        flowgraph.connect(jammer_block, 0, device.sink, 0);
        flowgraph.msg_connect(device.sink, pmt::mp("async_msgs"), tap, keys().faults);
    };
    session.run(
        wire, [&] { user.show_progress("spent " + with_commas(jammer_block->spent())); });

    if (late > 0)
        user.warn(late_burst_advice(late, settings));
    deliver({session.finished() ? Outcome::success : Outcome::interrupted,
             jammer_block->spent(), late});
    session.check_device();
}

} // namespace gr::epicast
