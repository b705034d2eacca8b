// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/tasks.h"

#include "api/scenario_impl.h"
#include "blocks/jammer_log.h"
#include "blocks/sink_reports.h"
#include "scenario/parts.h"
#include "text/numbers.h"
#include "usrp/diagnosis.h"
#include "usrp/session.h"

#include <gnuradio/epicast/jammer.h>

#include <fmt/format.h>

#include <atomic>

namespace gr::epicast
{

namespace
{

/// Her channels share the DAC, so at a node's gain each is far weaker than a node.
void report_level(double gain_db, const Settings& settings, const UserInterface& user)
{
    const double level_db =
        gain_db - settings.usrp.tx_gain_db + jammer_level_at_equal_gain_db(settings);
    const std::string level =
        fmt::format("at a transmit gain of {:g} dB, the jammer is {:.0f} dB {} a node "
                    "that has the same radio and cables and a gain of {:g} dB",
                    gain_db, std::abs(level_db), level_db < 0 ? "under" : "over",
                    settings.usrp.tx_gain_db);
    if (std::abs(gain_db - settings.usrp.jammer_gain_db.value_or(gain_db)) > 1)
        user.warn(
            fmt::format("{}. jammer.power_db needs a gain of {:g} dB, which this radio "
                        "lacks: change the nodes' gain and the attenuators",
                        level, settings.usrp.jammer_gain_db.value_or(0)));
    else if (level_db < 0 && settings.radio.jam.power_db >= 0)
        user.warn(level + ", so frames may get through. Without --tx-gain she chooses a "
                          "gain that blocks them");
    else
        user.tell(level);
}

} // namespace

void run_usrp_jammer(const Settings& settings,
                     bool cabled_or_shielded,
                     const UserInterface& user,
                     const std::function<void(const JamReport&, double)>& deliver)
{
    std::atomic<std::uint64_t> late{0};
    const Layout layout = layout_of(settings);
    LateBurstCounter late_bursts(layout.sample_rate(), layout.jam_samples());
    double gain_db = settings.usrp.jammer_gain_db.value_or(0);
    Session session(settings, user);
    if (settings.jammer.strategy == &strategies::none)
        throw input_error("there is nothing to play: choose --jammer and --budget");
    const auto log = std::make_shared<JammerLog>();
    const auto jammer_block =
        make_jammer_block(scenario_of(settings), cabled_or_shielded, log);
    const auto tap = gnuradio::make_block_sptr<MessageTap>(
        keys().faults, [&](const pmt::pmt_t& fault) {
            if (late_bursts.add(SinkReport(fault))) {
                ++late;
                log->add_late_burst();
            }
        });

    const auto wire = [&](const Device& device) {
        gr::top_block& flowgraph = session.flowgraph();
        flowgraph.connect(device.source, 0, jammer_block, 0);
        flowgraph.connect(jammer_block, 0, device.sink, 0);
        session.report_to(device, tap);
        if (reports_each_late_burst_once(device))
            late_bursts.expect_one_report_a_burst();
        else
            session.report_to(device, jammer_block);
        gain_db = device.sink->get_gain();
        report_level(gain_db, settings, user);
    };
    session.run(Role::jammer, wire, [&] {
        for (const JamReport& report : log->take_finished())
            deliver(report, gain_db);
        user.show_progress("spent " + with_commas(jammer_block->spent()));
    });

    if (late > 0)
        user.warn(late_burst_advice(late, settings));
    const Outcome outcome = session.finished() && log->fault().empty()
                                ? Outcome::success
                                : Outcome::interrupted;
    if (settings.protocol.superframes.is_series()) {
        for (const JamReport& report : log->take_all(outcome))
            deliver(report, gain_db);
    } else {
        deliver({outcome, jammer_block->spent(), late, std::nullopt,
                 log->clock ? log->clock->take_figures() : RadioRecord()},
                gain_db);
    }
    session.check_device();
    if (!log->fault().empty())
        throw device_error(log->fault());
}

} // namespace gr::epicast
