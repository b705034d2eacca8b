// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/series_summary.h"

#include "results/summary.h"
#include "scenario/parts.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

#include <cmath>

namespace gr::epicast
{
namespace
{

std::string message_text(const Result& result)
{
    if (!result.iq)
        return "";
    const auto& message = result.iq->message;
    if (!message)
        return totals_of(result.run).informed > 0 ? "none" : "";
    std::string text =
        fmt::format("#{}, {} B", message->sequence, with_commas(message->bytes));
    if (message->attempt > 1)
        text += fmt::format(", try {}", message->attempt.value_or(0));
    if (message->confirmed)
        text += *message->confirmed ? ", confirmed" : ", unconfirmed";
    return text;
}

template <typename... Cells>
std::string series_line(const Cells&... cells)
{
    const std::string line =
        fmt::format("{:>10} {:>6} {:>9} {:>9} {:>8} {:>9}  {:<15} {}", cells...);
    return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
}

} // namespace

SeriesSummary::SeriesSummary(const Settings& settings)
    : d_slots(settings.protocol.superframes.slots.value_or(1)),
      d_is_endless(settings.protocol.superframes.count == 0),
      d_listed(settings.message.list ? settings.message.list->size() : 0)
{
}

std::string SeriesSummary::add(const Result& result)
{
    const RunResult& run = result.run;
    const Totals totals = totals_of(run);
    std::string text;
    if (d_outcomes.empty())
        text = headline(run.variant, result.scenario) + "\n" +
               series_line("superframe", "source", "informed", "slots", "energy",
                           result.node ? "" : "jammer", "outcome",
                           result.iq ? "message" : "");
    ++d_outcomes[run.outcome];
    if (run.outcome != Outcome::interrupted) {
        ++d_ended;
        d_mean_cost += totals.mean_node_cost;
    }
    if (result.iq) {
        d_slot_seconds = result.iq->slot_seconds;
        const MessageRecord message = result.iq->message.value_or(MessageRecord());
        d_repeats += message.attempt > 1 ? 1 : 0;
        if (message.is_settled()) {
            ++d_settled;
            if (totals.informed < run.nodes.size())
                ++d_settled_short;
            else
                d_delivered_bytes += message.bytes;
            d_knows_delivery = !result.node || message.confirmed.has_value();
        }
    }
    text += series_line(with_commas(run.superframe.value_or(0)), run.source,
                        fmt::format("{}/{}", totals.informed, run.nodes.size()),
                        with_commas(run.slots), with_commas(totals.max_node_cost),
                        result.node ? "" : with_commas(run.jammer_cost),
                        outcome_names.of(run.outcome), message_text(result));
    if (result.iq && !result.iq->fault.empty())
        text += wrapped("Fault: " + result.iq->fault + ".", 0);
    return text;
}

std::string SeriesSummary::message_line() const
{
    if (d_settled == 0 && d_listed == 0 && d_repeats == 0)
        return "";
    const double seconds =
        static_cast<double>(d_ended) * static_cast<double>(d_slots) * d_slot_seconds;
    std::string text = "Messages sent: " + with_commas(d_settled) +
                       (d_listed > 0 ? " of " + with_commas(d_listed) : "") + ".";
    if (d_settled_short > 0)
        text +=
            " Of those, " + with_commas(d_settled_short) + " did not reach every node.";
    text += " Repeats: " + with_commas(d_repeats) + ".";
    if (d_knows_delivery && seconds > 0)
        text += fmt::format(" Goodput: {:.0f} bit/s.",
                            8 * static_cast<double>(d_delivered_bytes) / seconds);
    return wrapped(text, 0);
}

std::string SeriesSummary::text() const
{
    std::string text = "\n" + message_line();
    if (d_ended > 0)
        text += fmt::format("A node sent or listened in {:.3g}% of the slots.\n",
                            100 * d_mean_cost / static_cast<double>(d_ended) /
                                static_cast<double>(d_slots));
    std::uint64_t superframes = 0;
    std::vector<std::string> counts;
    for (const auto& [outcome, count] : d_outcomes) {
        superframes += count;
        counts.push_back(with_commas(count) + " " + outcome_names.of(outcome));
    }
    return text + fmt::format("{} superframes of {} slots: {}\n",
                              with_commas(superframes), with_commas(d_slots),
                              counts.empty() ? "none began" : joined(counts, ", "));
}

bool SeriesSummary::succeeded() const
{
    if (d_listed > 0)
        return list_is_sent() && d_settled_short == 0;
    for (const auto& [outcome, count] : d_outcomes)
        if (outcome != Outcome::success &&
            !(outcome == Outcome::interrupted && d_is_endless && count == 1))
            return false;
    return d_ended > 0;
}

std::string superframe_length_text(const Settings& settings)
{
    const Slot slots = settings.protocol.superframes.slots.value_or(0);
    const std::string text = "superframes of " + with_commas(slots) + " slots";
    return settings.level == Level::slots
               ? text
               : text + " (" +
                     duration_text(static_cast<double>(slots) *
                                   layout_of(settings).slot_seconds()) +
                     ")";
}

} // namespace gr::epicast
