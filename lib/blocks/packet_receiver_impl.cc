// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/packet_receiver.h>

#include "blocks/message_block.h"
#include "blocks/packet_settings.h"
#include "phy/frame_search.h"
#include "scenario/parts.h"

namespace gr::epicast
{

namespace
{

/// So many with no frame among them are no accident.
constexpr std::uint64_t bursts_to_warn_of = 3;

class packet_receiver_impl : public packet_receiver, public MessageBlock
{
public:
    explicit packet_receiver_impl(const Settings& settings)
        : gr::block("epicast_packet_receiver", sample_streams(1, 1), no_streams()),
          d_layout(layout_of(settings)), d_key(frame_key(settings)),
          d_run_id(run_id(settings))
    {
        message_port_register_out(keys().pdus);
    }

    double sample_rate() const override
    {
        return static_cast<double>(d_layout.sample_rate());
    }

    // One sample is left in the input, so that there is a last call when the stream ends.
    void forecast(int, gr_vector_int& required) override
    {
        required[0] = scheduler::input_is_closed(*this, 0) ? 1 : 2;
    }

    int general_work(int,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star&) override
    {
        const bool is_last = scheduler::input_has_ended(*this, 0, ninput_items[0]);
        const int count = ninput_items[0] - (is_last ? 0 : 1);
        emit(d_search->push(static_cast<const gr_complex*>(input_items[0]), count));
        if (is_last)
            emit(d_search->finish());
        consume_each(count);
        if (!d_has_reported && d_search->undecoded_bursts() >= bursts_to_warn_of) {
            d_logger->warn(
                "there are bursts, but none decodes. They must be of frame version 2, "
                "with these channels, payload_bytes, key_file and run");
            d_has_reported = true;
        }
        return 0;
    }

private:
    void begin_run() override
    {
        d_search = std::make_unique<FrameSearch>(d_layout, d_key, d_run_id);
        d_has_reported = false;
    }

    void emit(const std::vector<FoundFrame>& frames)
    {
        for (const FoundFrame& found : frames) {
            const Frame& frame = found.frame;
            d_has_reported = true;
            publish(keys().pdus,
                    Pdu()
                        .set_count(keys().channel, found.channel)
                        .set(keys().time_s, pmt::from_double(found.start / sample_rate()))
                        .set(keys().snr_db, pmt::from_double(found.snr_db))
                        .set(keys().cfo_hz, pmt::from_double(found.cfo_hz))
                        .set(keys().power_db, pmt::from_double(found.power_db))
                        .set(keys().slot, pmt::from_long(frame.slot))
                        .set(keys().type, pmt::mp(frame_type_names.of(frame.type)))
                        .set_count(keys().sender, frame.sender)
                        .set_count(keys().sequence, frame.label.sequence)
                        .set_data(frame.payload));
        }
    }

    Layout d_layout;
    FrameKey d_key;
    std::uint64_t d_run_id;
    std::unique_ptr<FrameSearch> d_search;
    bool d_has_reported = false; ///< with a frame or a warning
};

} // namespace

packet_receiver::sptr packet_receiver::make(unsigned channels,
                                            unsigned payload_bytes,
                                            double sample_rate,
                                            const std::string& key_file,
                                            std::uint64_t run)
{
    return gnuradio::make_block_sptr<packet_receiver_impl>(
        packet_settings(channels, payload_bytes, sample_rate, key_file, run));
}

} // namespace gr::epicast
