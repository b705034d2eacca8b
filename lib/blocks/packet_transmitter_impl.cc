// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/packet_transmitter.h>

#include "blocks/message_block.h"
#include "blocks/packet_settings.h"
#include "phy/framer.h"
#include "phy/modulator.h"
#include "scenario/parts.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

namespace
{

/// Message ports have no back-pressure.
constexpr std::size_t max_waiting_pdus = 100'000;

class packet_transmitter_impl : public packet_transmitter, public MessageBlock
{
public:
    packet_transmitter_impl(const Settings& settings, int channel, NodeId sender)
        : gr::block("epicast_packet_transmitter", no_streams(), sample_streams(1, 1)),
          d_layout(layout_of(settings)),
          d_framer(d_layout, frame_key(settings), run_id(settings)),
          d_modulator(d_layout), d_channel(channel), d_sender(sender)
    {
        if (channel < -1)
            throw input_error("the channel must be from 0, or -1 for each in turn");
        d_layout.check_channel(std::max(channel, 0));
        if (sender >= max_iq_nodes)
            throw input_error("the sender must be from 0 to 255");
        on_message(keys().pdus, [this](const pmt::pmt_t& message) { take(message); });
    }

    double sample_rate() const override
    {
        return static_cast<double>(d_layout.sample_rate());
    }

    int general_work(int noutput_items,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& output_items) override
    {
        if (d_samples.empty()) {
            // The stream ends with a quiet slot, for the blocks after it to push the last
            // frame on.
            if (d_upstream_has_ended && d_waiting.empty() && d_was_quiet)
                return WORK_DONE;
            d_samples.push(next_slot(), {});
        }
        return write_output(d_samples, 0, output_items[0], noutput_items);
    }

private:
    void begin_run() override
    {
        d_samples = {};
        d_slot = 0;
        d_upstream_has_ended = d_was_quiet = false;
    }

    void upstream_ended() override { d_upstream_has_ended = true; }

    void take(const pmt::pmt_t& message)
    {
        Frame frame = whole_frame(FrameType::message, bytes_of_message(message), d_sender,
                                  d_sender);
        if (frame.payload.size() > d_layout.payload_bytes())
            throw input_error(fmt::format("it has {} bytes, and payload_bytes is {}; "
                                          "raise that, up to {}, at both ends",
                                          frame.payload.size(), d_layout.payload_bytes(),
                                          max_payload_bytes));
        if (d_waiting.size() == max_waiting_pdus)
            throw input_error(
                fmt::format("{} PDUs wait already, as they come faster than one a slot",
                            max_waiting_pdus));
        Channel channel = d_channel < 0 ? d_sequence % d_layout.channels() : d_channel;
        if (pmt::is_pdu(message) && Pdu(message).has(keys().channel))
            d_layout.check_channel(channel = Pdu(message).channel());
        frame.label.sequence = d_sequence++;
        d_waiting.emplace_back(std::move(frame), channel);
    }

    Samples next_slot()
    {
        Samples samples(d_layout.slot_samples());
        d_was_quiet = d_waiting.empty();
        if (!d_was_quiet) {
            const auto& [frame, channel] = d_waiting.front();
            const Samples burst =
                d_modulator.burst(d_framer.symbols(frame, d_slot, channel), channel);
            std::copy(burst.begin(), burst.end(), &samples[d_layout.burst_offset()]);
            d_waiting.pop_front();
        }
        ++d_slot;
        return samples;
    }

    Layout d_layout;
    Framer d_framer;
    Modulator d_modulator;
    int d_channel;
    NodeId d_sender;
    std::deque<std::pair<Frame, Channel>> d_waiting;
    std::uint32_t d_sequence = 0;
    OutputQueue d_samples;
    Slot d_slot = 0;
    bool d_upstream_has_ended = false;
    bool d_was_quiet = false;
};

} // namespace

packet_transmitter::sptr packet_transmitter::make(unsigned channels,
                                                  unsigned payload_bytes,
                                                  double sample_rate,
                                                  const std::string& key_file,
                                                  std::uint64_t run,
                                                  int channel,
                                                  unsigned sender)
{
    return gnuradio::make_block_sptr<packet_transmitter_impl>(
        packet_settings(channels, payload_bytes, sample_rate, key_file, run), channel,
        sender);
}

} // namespace gr::epicast
