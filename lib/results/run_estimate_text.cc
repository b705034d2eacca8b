// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/run_estimate.h"

#include "results/summary.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

#include <cmath>

namespace gr::epicast
{
namespace
{

std::string step_name(const Step& step)
{
    if (step.kind == Step::Kind::iteration)
        return fmt::format("iteration {}", step.i) +
               (step.i == 1 && step.index > 0
                    ? fmt::format(", to {} fragments", step.thresholds.max_fragments)
                    : "");
    return fmt::format("epoch {}, phase {}, step {}", step.i, step.j,
                       step.kind == Step::Kind::adv_step1 ? 1 : 2);
}

std::string steps_text(const RunEstimate& run)
{
    if (!run.halts)
        return fmt::format("One step: every node acts in every round, on {} channels, "
                           "until all are informed.\n",
                           run.steps.front().channels);
    TableRows rows = {{"", "first slot", "slots", "R", "W", "p", "channels"}};
    std::uint64_t next = 0;
    for (const auto& step : run.steps) {
        if (step.index != next)
            rows.push_back({"(" + with_commas(step.index - next) + " more)"});
        next = step.index + 1;
        rows.push_back({step_name(step), with_commas(step.start),
                        with_commas(step.end - step.start), with_commas(step.rounds),
                        with_commas(step.width), fmt::format("{:.3g}", step.p),
                        with_commas(step.channels)});
    }
    return "Steps (R rounds, in each a choice among W channels with probability p)\n" +
           table_text(rows, "<>>>>>>");
}

std::string radio_text(const RunEstimate& run)
{
    const Layout& layout = *run.layout;
    std::vector<std::string> offsets;
    const Channel listed = layout.settings().use_channels.size();
    for (Channel channel = 0; channel < (listed > 0 ? listed : layout.channels());
         ++channel)
        offsets.push_back(
            fmt::format("{:+.0f}", layout.channel_offset_hz(channel) / 1e3));
    const auto drift =
        run.has_network_time ? "network time keeps the radios inside it"
        : run.clock_ppm > 0
            ? fmt::format("clocks off by {} ppm stay inside it for {}", run.clock_ppm,
                          duration_text(run.seconds_inside_guard()))
            : "clocks that do not drift stay inside it";
    const TableRows rows = {
        {"sample rate", fmt::format("{:.6g} MS/s", layout.sample_rate() / 1e6)},
        {"slot length",
         fmt::format("{} ({} samples), for a payload of up to {} bytes",
                     duration_text(layout.slot_seconds()),
                     with_commas(layout.slot_samples()), layout.payload_bytes())},
        {"guard", duration_text(layout.guard_seconds()) + "; " + drift},
        {"channels",
         fmt::format("{}, each {:.0f} kHz wide; in kHz from the centre, channel 0 first:",
                     (listed > 0 ? std::to_string(listed) + " of " : "") +
                         std::to_string(layout.channels()),
                     layout.channel_width_hz() / 1e3)}};
    return "\nChannel plan\n" + table_text(rows, "<<") +
           wrapped(joined(offsets, " "), 15);
}

std::string estimate_text(const RunEstimate& run)
{
    if (run.is_endless)
        return "\nA typical run never halts.\n";
    if (!run.estimate)
        return "\nThis algorithm or jammer has no estimate; `epicast sim` measures a "
               "run.\n";
    const Estimate& estimate = *run.estimate;
    const auto duration =
        (estimate.ends ? "" : "no halt in ") + with_commas(estimate.slots) + " slots" +
        (run.layout ? ", or " + duration_text(run.seconds()) + " of air time" : "");
    const TableRows rows = {
        {"duration", duration},
        {"energy of a node", with_commas(std::llround(estimate.node_cost))},
        {"energy of the jammer", with_commas(estimate.jammer_cost)}};
    return "\nExpected, from one run of the statistical engine\n" +
           table_text(rows, "<<");
}

std::string superframe_text(const RunEstimate& run)
{
    const Superframes& superframes = run.superframes;
    if (!superframes.is_series())
        return "";
    const auto slots = static_cast<double>(superframes.slots.value_or(0));
    TableRows rows = {
        {"count", superframes.count == 0 ? "endless" : with_commas(superframes.count)},
        {"length",
         with_commas(superframes.slots.value_or(0)) + " slots" +
             (run.layout ? ", or " + duration_text(slots * run.layout->slot_seconds())
                         : "")}};
    if (run.idle_cost)
        rows.push_back(
            {"idle duty cycle", fmt::format("{:.3g}%; more superframe.slots lower it",
                                            100 * *run.idle_cost / slots)});
    return "\nSuperframes\n" + table_text(rows, "<<");
}

} // namespace

std::string run_estimate_text(const RunEstimate& run)
{
    return headline(run.variant, run.scenario) + "\n" + steps_text(run) +
           (run.layout ? radio_text(run) : "") + estimate_text(run) +
           superframe_text(run);
}

} // namespace gr::epicast
