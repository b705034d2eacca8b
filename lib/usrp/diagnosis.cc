// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/diagnosis.h"

#include "network/noise_watch.h"
#include "results/run_estimate.h"
#include "scenario/parts.h"
#include "text/numbers.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace gr::epicast
{

namespace
{

/// A node of a working network hears silence many times in so many listens.
constexpr std::uint64_t listens_to_expect_silence = 100;
/// And a frame, or else it halts.
constexpr std::uint64_t listens_to_expect_a_frame = 2000;

} // namespace

std::string late_burst_advice(std::uint64_t bursts, const Settings& settings)
{
    return fmt::format("late bursts, dropped by the radio: {}. Raise protocol.lookahead, "
                       "now {}, on every radio, or give this host less to do",
                       with_commas(bursts), settings.protocol.lookahead);
}

Diagnosis::Diagnosis(const Settings& settings)
    : d_settings(settings), d_plan(settings.protocol), d_jammer(schedule_of(settings)),
      d_seconds_inside_guard(settings.usrp.clock_source == ClockSource::internal &&
                                     settings.usrp.clock_ppm > 0 &&
                                     !settings.has_network_time()
                                 ? estimate_run(settings, 1).seconds_inside_guard()
                                 : HUGE_VAL)
{
}

std::vector<std::string> Diagnosis::during_run(const Result& so_far)
{
    return examine(so_far, false, false);
}

std::vector<std::string> Diagnosis::after_superframe(const Result& result)
{
    std::vector<std::string> due = examine(result, true, false);
    for (const auto& [name, count] : result.iq.value().radio)
        d_earlier[name] += count;
    enter_superframe(d_plan.superframe() + 1);
    return due;
}

void Diagnosis::enter_superframe(std::uint64_t index)
{
    d_plan = d_plan.for_superframe(index);
    d_jammer = make_schedule(jammer_of(d_settings), d_plan, d_settings.seed);
    d_examined_until = d_plan.first_slot();
    d_while_jammed = {};
    d_lost_while_jammed = 0;
}

std::vector<std::string> Diagnosis::at_end(const Result& result)
{
    return examine(result, true, true);
}

std::vector<std::string>
Diagnosis::examine(const Result& result, bool has_ended, bool is_last)
{
    const std::uint64_t superframe = result.run.superframe.value_or(0);
    if (superframe > d_plan.superframe())
        enter_superframe(superframe);
    const bool is_counted = superframe < d_plan.superframe();

    std::vector<std::string> due;
    const auto say = [&](const char* topic, const std::string& text) {
        std::string& said = d_said[topic];
        if (!text.empty() && (said.empty() || (is_last && said != text)))
            due.push_back(said = text);
    };
    const IqResult& iq = result.iq.value();
    auto counts = d_earlier;
    for (const auto& [name, count] : iq.radio)
        counts[name] += is_counted ? 0 : count;
    if (counts["late_bursts"] > 0)
        say("late", late_burst_advice(counts["late_bursts"], d_settings));
    if (counts["underflows"] > 0)
        say("underflows",
            "underflows, which cut bursts short: " + with_commas(counts["underflows"]) +
                ". Raise num_send_frames in --device, or use fewer channels for a lower "
                "sample rate");
    if (counts["overflows"] > 0)
        say("overflows",
            fmt::format("overflows: {}, which made {} listens count as noise. Raise "
                        "num_recv_frames in --device (on Ethernet, net.core.rmem_max), "
                        "or use fewer channels for a lower sample rate",
                        with_commas(counts["overflows"]),
                        with_commas(counts["listens_lost"])));
    const Slot now =
        d_settings.protocol.superframes.start_of(superframe) + result.run.slots;
    if (static_cast<double>(now) * iq.slot_seconds > d_seconds_inside_guard)
        say("drift",
            "after " + duration_text(d_seconds_inside_guard) +
                ", clocks off by usrp.clock_ppm may have drifted out of the guard, "
                "so that frames are lost; use --time-source network, or share a "
                "reference (usrp.clock_source)");

    if (is_counted)
        return due;
    const NodeResult& node = result.run.nodes.at(0);
    const std::uint64_t lost = counts["listens_lost"] - d_earlier["listens_lost"];
    if (d_jammer->next_jammed(std::exchange(d_examined_until, now)) < now) {
        d_while_jammed = node;
        d_lost_while_jammed = lost;
    }
    say("reception", reception_fault(node, lost - d_lost_while_jammed, has_ended));
    return due;
}

std::string Diagnosis::reception_fault(const NodeResult& node,
                                       std::uint64_t lost,
                                       bool has_ended) const
{
    const std::uint64_t silence = node.silence - d_while_jammed.silence;
    const std::uint64_t noise = node.noise - d_while_jammed.noise - lost;
    const std::uint64_t listens = node.listens() - d_while_jammed.listens() - lost;
    const bool halts_on_messages =
        d_settings.protocol.algorithm->traits().confirms && node.messages > 0;
    if (!node.halted_at && !halts_on_messages &&
        never_hears_silence(d_settings.protocol, listens, silence, noise))
        return "this node has never heard silence, so it cannot halt. Unless something "
               "jams it, its noise floor is too low or its receiver clips: check the "
               "gain, and calibrate again. radio.use_channels avoids a spur";

    const bool has_waited =
        listens >= (has_ended ? listens_to_expect_silence : listens_to_expect_a_frame);
    if (node.informed_at || node.messages + node.beacons > 0 ||
        !(node.halted_at || has_waited))
        return "";
    const bool was_jammed = d_while_jammed.listens() > 0;
    if (was_jammed && listens < listens_to_expect_silence / 4)
        return "this node halted without the message, while the scenario's jammer was at "
               "work. Longer steps (protocol.a) make that rarer";
    const std::string fact =
        std::string(node.halted_at ? "this node halted without the message. "
                                   : "this node lacks the message. ") +
        (was_jammed ? "Since the jamming it has heard " : "It has heard ");
    if (noise == 0)
        return fact +
               "only silence: the others are under its noise floor. Check the floor and "
               "the gains, the cables and the frequency, and that the source is running";
    return fact +
           fmt::format("noise but no frame: something is sent that it cannot decode. "
                       "Check that the clocks agree within the guard (radio.guard_us = "
                       "{:g}), and that the carrier offset is under radio.max_cfo_hz; "
                       "then that all radios share the key, start time and scenario",
                       d_settings.radio.guard_us);
}

} // namespace gr::epicast
