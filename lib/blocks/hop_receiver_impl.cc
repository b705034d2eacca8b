// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/hop_receiver.h>

#include "api/scenario_impl.h"
#include "blocks/grid_follower.h"
#include "blocks/message_block.h"
#include "blocks/node_parts.h"
#include "blocks/slot_history.h"
#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "phy/channel_selector.h"
#include "scenario/parts.h"

#include <deque>

namespace gr::epicast
{
namespace
{

class hop_receiver_impl : public hop_receiver, public MessageBlock
{
public:
    hop_receiver_impl(const scenario::sptr& scenario, SharedClock network_clock)
        : gr::block("epicast_hop_receiver", sample_streams(1, 1), no_streams()),
          MessageBlock({BlockKind::receiver, shared_settings(scenario)}),
          d_on_air(settings().level == Level::air), d_layout(layout_of(settings())),
          d_clock(clock_of(settings())), d_network_clock(std::move(network_clock)),
          d_selector(d_layout), d_time(d_clock), d_history(empty_history())
    {
        on_pdu(keys().listen, [this](const Pdu& request) { take_request(request); });
        message_port_register_out(keys().slot);
        message_port_register_out(keys().time);
    }

    int general_work(int,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star&) override
    {
        if (d_ended || supervisor().is_ending())
            return WORK_DONE;
        try {
            consume_each(take_samples(static_cast<const gr_complex*>(input_items[0]),
                                      ninput_items[0]));
            return 0;
        } catch (const std::exception& error) {
            notify(Pdu().set(keys().fault, pmt::mp(error.what())));
            return WORK_DONE;
        }
    }

private:
    SlotHistory empty_history() const
    {
        return {d_layout.slot_samples(), history_depth(settings().protocol.lookahead)};
    }

    void begin_run() override
    {
        d_time = StreamTime(d_clock);
        d_history = empty_history();
        d_requests.clear();
        d_next_sample.reset();
        if (d_network_clock) {
            d_network_clock->reset();
            d_follower.emplace(settings(), *d_network_clock);
        }
        d_announced.reset();
        d_answered_until = 0;
        d_has_time_port = !pmt::is_null(message_subscribers(keys().time));
        d_ended = false;
    }

    void read_wiring(const Wiring& wiring) override
    {
        const Wiring::Port input = own_port("0");
        const auto channel = wiring.find(wiring.upstream(input), BlockKind::channel);
        // The observer's output is continuous, and has no padding.
        if (channel && wiring.is_fed_indirectly(input, BlockKind::channel) &&
            std::stoul(channel->name) < wiring.settings(channel->block).protocol.nodes)
            d_time.expect_padding();
    }

    void end_run() override
    {
        publish(
            keys().time,
            Pdu().set(keys().end, pmt::PMT_T).set_count(keys().until, d_answered_until));
    }

    void take_request(const Pdu& request)
    {
        if (request.has(keys().end)) {
            d_ended = true;
            return;
        }
        d_layout.check_channel(request.channel());
        d_requests.push_back({request.slot(), request.channel()});
        answer_requests();
    }

    // One slot a call at most, so that requests are read between any two slots.
    int take_samples(const gr_complex* samples, int ninput_items)
    {
        const std::vector<gr::tag_t> tags = input_tags(0, ninput_items);
        const StreamTime::Span head = d_time.head(tags, nitems_read(0), ninput_items);
        if (d_on_air && nitems_read(0) < settling_samples)
            return std::min(head.size, settling_samples - nitems_read(0));

        if (head.is_padding) {
            pass_on_jamming(tags, head.size);
            return static_cast<int>(head.size);
        }

        if (d_on_air && d_next_sample.value_or(head.first) != head.first)
            notify(Pdu().set(keys().overflow, pmt::PMT_T));
        if (!d_follower)
            d_history.seek(head.first);
        const std::size_t taken =
            d_follower ? d_follower->append(samples, head.size, head.first, d_history)
                       : d_history.append(samples, head.size);
        d_next_sample = head.first + static_cast<SampleIndex>(taken);
        if (d_follower && !d_follower->has_begun()) {
            log_remarks(*d_network_clock, *d_logger);
            return static_cast<int>(taken);
        }
        pass_on_jamming(tags, taken);

        answer_requests();
        if (d_announced != d_history.now()) {
            d_announced = d_history.now();
            notify(Pdu().set(keys().now, pmt::from_long(*d_announced)));
        }
        return static_cast<int>(taken);
    }

    void pass_on_jamming(const std::vector<gr::tag_t>& tags, std::size_t taken)
    {
        for (const pmt::pmt_t& key :
             {keys().measured, keys().live_controls, keys().jammed})
            for (const gr::tag_t& tag : tags)
                if (tag.offset < nitems_read(0) + taken && pmt::eq(tag.key, key))
                    notify(Pdu().set(key, tag.value));
    }

    void answer_requests()
    {
        const Slot elapsed = std::max<std::int64_t>(d_history.now(), 0);
        for (; !d_requests.empty() && d_requests.front().slot < elapsed;
             d_requests.pop_front()) {
            const auto [slot, channel] = d_requests.front();
            Pdu answer = Pdu::at(slot, channel);
            if (const Samples* wide = d_history.find(static_cast<std::int64_t>(slot))) {
                const NarrowbandSlot narrow = d_selector.select(wide->data(), channel);
                answer.set(keys().overloaded, pmt::from_bool(narrow.overloaded))
                    .set_data(narrow.samples);
                if (d_follower)
                    answer.set(keys().offset,
                               pmt::from_long(d_follower->offset_of(slot)));
            } else {
                answer.set(keys().lost, pmt::PMT_T);
            }
            publish(keys().slot, answer.set(keys().now, pmt::from_long(d_history.now())));
            d_answered_until = slot + 1;
            if (!d_has_time_port)
                d_announced = d_history.now();
        }
    }

    /// Where `time` is not wired, the detector and the deframer pass these on.
    void notify(const Pdu& pdu)
    {
        publish(d_has_time_port ? keys().time : keys().slot, pdu);
    }

    bool d_on_air;
    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    SharedClock d_network_clock;
    std::optional<GridFollower> d_follower;
    std::optional<SampleIndex> d_next_sample;
    ChannelSelector d_selector;
    StreamTime d_time;
    SlotHistory d_history;
    std::deque<Cell> d_requests;
    std::optional<std::int64_t> d_announced;
    Slot d_answered_until = 0;
    bool d_has_time_port = false;
    bool d_ended = false;
};

} // namespace

hop_receiver::sptr make_hop_receiver(const scenario::sptr& scenario, SharedClock clock)
{
    return gnuradio::make_block_sptr<hop_receiver_impl>(scenario, std::move(clock));
}

hop_receiver::sptr hop_receiver::make(const scenario::sptr& scenario)
{
    return make_hop_receiver(scenario, clock_of_single_block(settings_of(scenario)));
}

} // namespace gr::epicast
