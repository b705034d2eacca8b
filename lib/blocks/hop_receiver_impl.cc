// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/hop_receiver.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/settling.h"
#include "blocks/slot_history.h"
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
    explicit hop_receiver_impl(const Settings& settings)
        : gr::block("epicast_hop_receiver", sample_streams(1, 1), no_streams()),
          d_on_air(settings.level == Level::air), d_layout(layout_of(settings)),
          d_time(d_layout, clock_of(settings)), d_selector(d_layout),
          d_history(d_layout.slot_samples(), history_depth(settings.protocol.lookahead))
    {
        on_pdu(keys().listen, [this](const Pdu& request) { take_request(request); });
        message_port_register_out(keys().slot);
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star&) override
    {
        if (d_ended)
            return WORK_DONE;
        try {
            consume_each(
                take_samples(static_cast<const Sample*>(inputs[0]), available[0]));
            return 0;
        } catch (const std::exception& error) {
            publish(keys().slot, Pdu().set(keys().fault, pmt::mp(error.what())));
            return WORK_DONE;
        }
    }

private:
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
    int take_samples(const Sample* samples, int available)
    {
        const StreamTime::Stretch head = d_time.head(*this, available);
        if (d_on_air && nitems_read(0) < settling_samples)
            return std::min(head.size, settling_samples - nitems_read(0));

        const bool jumped = d_history.seek(head.first);
        if (jumped && d_on_air && d_announced)
            publish(keys().slot, Pdu().set(keys().overflow, pmt::PMT_T));
        const std::size_t taken = d_history.append(samples, head.size);

        answer_requests();
        if (d_announced != d_history.now())
            publish_with_time(Pdu());
        return static_cast<int>(taken);
    }

    void answer_requests()
    {
        const Slot elapsed = std::max<std::int64_t>(d_history.now(), 0);
        for (; !d_requests.empty() && d_requests.front().slot < elapsed;
             d_requests.pop_front()) {
            const auto [slot, channel] = d_requests.front();
            Pdu answer = Pdu::at(slot, channel);
            if (const Samples* wide = d_history.find(static_cast<std::int64_t>(slot))) {
                const NarrowSlot narrow = d_selector.select(wide->data(), channel);
                answer.set(keys().overloaded, pmt::from_bool(narrow.overloaded))
                    .set_data(narrow.samples);
            } else {
                answer.set(keys().lost, pmt::PMT_T);
            }
            publish_with_time(answer);
        }
    }

    void publish_with_time(Pdu pdu)
    {
        d_announced = d_history.now();
        publish(keys().slot, pdu.set(keys().now, pmt::from_long(*d_announced)));
    }

    bool d_on_air;
    Layout d_layout;
    StreamTime d_time;
    ChannelSelector d_selector;
    SlotHistory d_history;
    std::deque<Cell> d_requests;
    std::optional<std::int64_t> d_announced;
    bool d_ended = false;
};

} // namespace

hop_receiver::sptr hop_receiver::make(const scenario::sptr& scenario)
{
    return gnuradio::make_block_sptr<hop_receiver_impl>(settings_of(scenario));
}

} // namespace gr::epicast
