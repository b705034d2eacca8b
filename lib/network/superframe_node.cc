// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/superframe_node.h"

#include "phy/erasure_code.h"
#include "scenario/messages.h"
#include "scenario/parts.h"
#include "timing/time_slots.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

SuperframeNode::SuperframeNode(const Settings& settings,
                               Plan plan,
                               NodeId id,
                               Slot report_timeout)
    : d_settings(settings), d_id(id), d_report_timeout(report_timeout),
      d_plan(std::make_unique<Plan>(std::move(plan))),
      d_buffer(settings, id, d_plan->source()), d_queue(settings.message.queue_length)
{
    d_draft.node = id;
}

void SuperframeNode::offer(Bytes bytes, bool every_turn)
{
    const bool is_series = superframes().is_series();
    if (!is_series && d_id != d_plan->source())
        throw input_error(
            fmt::format("node {} is not the source; node {} is", d_id, d_plan->source()));
    if (is_series && !superframes().is_source(d_id))
        throw input_error(fmt::format("node {} is not a source; network.sources is [{}]",
                                      d_id, fmt::join(superframes().sources, ", ")));
    if (!is_series && !lacks_only_message())
        throw input_error(
            fmt::format("a run carries one message, and node {} has it; these {} bytes "
                        "are not sent. For more, set superframe.count",
                        d_id, bytes.size()));
    check_message_length(d_settings, bytes.size());
    if (finished())
        throw input_error(fmt::format(
            "the last superframe is over, so these {} bytes are not sent", bytes.size()));

    if (!is_series) {
        d_queue.push(std::move(bytes));
        take_turn();
    } else if (every_turn && !bytes.empty()) {
        d_queue.set_standing(std::move(bytes));
    } else if (!bytes.empty()) {
        d_queue.push(std::move(bytes));
    } else if (!every_turn) {
        throw input_error("an empty message is not sent, as it stands for an idle turn");
    }
}

bool SuperframeNode::lacks_only_message() const
{
    return !superframes().is_series() && d_id == d_plan->source() && !d_buffer.message();
}

void SuperframeNode::tick(std::int64_t now)
{
    if (!d_now && superframes().is_series())
        join(now);
    d_now = std::max(d_now.value_or(now), now);
    if (d_sequencer)
        d_sequencer->tick(now);
}

void SuperframeNode::join(std::int64_t now)
{
    d_index =
        now < 0 ? 0 : superframes().index_at(now + d_settings.protocol.lookahead) + 1;
    // A turn takes one new message at most, so an earlier life used only lower numbers.
    d_queue.number_from(
        static_cast<std::uint32_t>(superframes().turns_before(d_index, d_id)));
    d_output.reports.emplace_back(Joined{superframes().start_of(d_index)});
}

void SuperframeNode::report(Slot slot, Heard heard, bool lost, const Frame& frame)
{
    if (!d_sequencer || !d_sequencer->awaits_report(slot))
        return;
    std::optional<Fragment> fragment;
    if (is_frame(heard)) {
        if (d_settings.radio.frame_version > 1 && d_heard.insert(frame.sender).second)
            d_output.reports.emplace_back(HeardFrom{frame.sender});
        const std::string mismatch = d_buffer.mismatch(frame);
        if (mismatch.empty())
            fragment = d_buffer.add(frame);
        else
            heard = Heard::noise;
        if (!mismatch.empty() && !std::exchange(d_has_warned, true))
            d_output.reports.emplace_back(NodeWarning{fmt::format(
                "node {} hears node {} as noise, since their scenarios differ: {}", d_id,
                frame.sender, mismatch)});
    }
    d_sequencer->report(slot, heard, lost, fragment);
}

SuperframeNode::Output SuperframeNode::advance()
{
    if (d_id == 0 && d_settings.has_network_time() && d_now && !d_sequencer &&
        !finished())
        send_time_frames();
    if (is_due())
        begin_superframe();
    if (d_sequencer)
        follow_sequencer();
    declare();
    return std::exchange(d_output, {});
}

std::int64_t SuperframeNode::due_at() const
{
    const auto lookahead = static_cast<std::int64_t>(d_settings.protocol.lookahead);
    return d_index == 0 && !d_settings.has_network_time()
               ? INT64_MIN
               : static_cast<std::int64_t>(superframes().start_of(d_index)) - lookahead;
}

bool SuperframeNode::is_due() const
{
    return d_now && !d_sequencer && !finished() && !lacks_only_message() &&
           *d_now >= due_at();
}

bool SuperframeNode::would_waste_turn() const
{
    return superframes().count > 1 && is_due() && is_own_turn() &&
           !d_queue.has_message() && !d_last_turn_was_idle;
}

void SuperframeNode::send_time_frames()
{
    const TimeSlots slots(d_settings, d_index);
    const auto lookahead = static_cast<std::int64_t>(d_settings.protocol.lookahead);
    const std::int64_t now = d_now.value();
    // One that would hardly reach the radio in time is left out.
    std::int64_t slot =
        std::max({d_next_time_slot, slots.first, now + 1 + lookahead / 2});
    for (; slot < slots.end && slot <= now + 1 + lookahead; slot += TimeSlots::spacing) {
        const Channel channel = static_cast<Slot>(floor_div(slot, TimeSlots::spacing)) %
                                channels_in_use(d_settings);
        d_output.actions.push_back(
            {{static_cast<Slot>(slot), d_id, Event::Kind::send_beacon, channel},
             whole_frame(FrameType::time, {}, d_id, d_id)});
        d_next_time_slot = slot + TimeSlots::spacing;
    }
}

void SuperframeNode::begin_superframe()
{
    const std::int64_t now = d_now.value();
    if (superframes().is_series()) {
        *d_plan = d_plan->for_superframe(d_index);
        d_buffer = MessageBuffer(d_settings, d_id, d_plan->source());
        d_heard.clear();
        if (is_own_turn())
            take_turn();
    }
    const auto first = static_cast<std::int64_t>(d_plan->first_slot());
    // With no lookahead, a superframe is due only as its first slot comes up.
    d_sequencer.emplace(*d_plan, d_id, action_stream(d_settings, d_id, d_index),
                        now == due_at() ? std::min(now, first - 1) : now,
                        d_report_timeout);
    d_sequencer->tick(now);
    if (!superframes().is_series())
        d_output.reports.emplace_back(Joined{d_sequencer->joined_at()});
}

void SuperframeNode::take_turn()
{
    Message message{d_id};
    d_last_turn_was_idle = !d_queue.has_message();
    if (!d_last_turn_was_idle) {
        MessageQueue::Turn turn = d_queue.begin_turn();
        d_sent = {turn.sequence, turn.bytes.size(), turn.attempt};
        message = {d_id, turn.sequence, std::move(turn.bytes)};
    }
    *d_plan = d_plan->with_fragments(
        fragments_needed(message.bytes.size(), d_settings.radio.payload_bytes));
    d_buffer.fill(std::move(message));
    hold(0);
}

void SuperframeNode::follow_sequencer()
{
    Sequencer& sequencer = d_sequencer.value();
    const Sequencer::Output output = sequencer.advance();
    for (const Event& action : output.actions) {
        d_output.actions.push_back(
            {action, action.is_send() ? d_buffer.frame_for(action) : Frame()});
        if (action.is_send())
            ++d_draft.bursts;
        else
            d_draft.listens.push_back(action.slot);
    }
    for (const Sequencer::Settled& settled : output.settled) {
        if (settled.event.kind == Event::Kind::informed)
            hold(settled.event.slot + 1 - d_plan->first_slot());
        d_output.reports.emplace_back(settled);
    }
    if (sequencer.finished())
        end_superframe();
}

void SuperframeNode::hold(Slot elapsed)
{
    const Message& message = d_buffer.message().value();
    bool is_new = !superframes().is_series();
    if (!message.bytes.empty()) {
        const auto [last, is_first] =
            d_last_delivered.emplace(message.source, message.sequence);
        // A source repeats only its latest message, so one number of each will do.
        is_new =
            std::exchange(last->second, message.sequence) != message.sequence || is_first;
    }
    d_output.reports.emplace_back(MessageHeld{d_index, elapsed, message, is_new});
}

void SuperframeNode::end_superframe()
{
    SuperframeEnded ended{d_index, std::exchange(d_sent, std::nullopt)};
    if (ended.sent) {
        const Sequencer& sequencer = d_sequencer.value();
        ended.bytes = d_buffer.message().value().bytes;
        if (d_plan->traits().confirms)
            ended.sent->confirmed = sequencer.node().has_evidence();
        else if (sequencer.joined_at() >=
                 d_plan->limit()) // the radio lost the whole turn
            ended.sent->confirmed = false;
        if (ended.sent->is_settled())
            d_queue.settle();
    }
    d_output.reports.emplace_back(std::move(ended));
    d_sequencer.reset();
    ++d_index;
}

void SuperframeNode::declare()
{
    d_draft.until = finished()    ? never
                    : d_sequencer ? d_sequencer->planned_until()
                                  : std::max<std::int64_t>(due_at(), 0);
    d_draft.wake =
        !finished() && first_unreported() == never && (d_sequencer || d_index > 0);
    if (d_draft.until != d_declared.until || d_draft.wake != d_declared.wake ||
        !d_draft.listens.empty()) {
        d_output.time_advance = d_declared = d_draft;
        d_draft.listens.clear();
    }
}

} // namespace gr::epicast
