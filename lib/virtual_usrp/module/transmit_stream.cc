// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include <uhd/exception.hpp>

#include <algorithm>
#include <cmath>
#include <thread>

namespace gr::epicast
{

namespace
{

using wire::Kind;

class TransmitStream : public uhd::tx_streamer
{
public:
    TransmitStream(std::shared_ptr<Link> link, std::uint32_t policy)
        : d_link(std::move(link)), d_policy(policy)
    {
    }

    std::size_t get_num_channels() const override { return 1; }
    std::size_t get_max_num_samps() const override { return wire::packet_samples; }

#if UHD_VERSION >= 4080000
    void post_output_action(const std::shared_ptr<uhd::rfnoc::action_info>&,
                            std::size_t) override
    {
        throw uhd::not_implemented_error("the virtual USRP is no RFNoC device");
    }
#endif

    std::size_t send(const buffs_type& buffers,
                     std::size_t count,
                     const uhd::tx_metadata_t& given,
                     double timeout) override
    {
        // UHD keeps an empty start of burst, and puts its flags on the next samples.
        if (count == 0 && given.start_of_burst) {
            d_kept = given;
            return 0;
        }
        uhd::tx_metadata_t metadata = given;
        if (d_kept && count > 0) {
            metadata.end_of_burst = d_kept->end_of_burst;
            if (!given.has_time_spec) {
                metadata.has_time_spec = d_kept->has_time_spec;
                metadata.time_spec = d_kept->time_spec;
            }
            d_kept.reset();
        }
        const auto* samples = static_cast<const gr_complex*>(buffers[0]);
        d_link->sending = true;
        const std::size_t sent = send_packets(samples, count, metadata, timeout);
        d_link->sending = false;
        return sent;
    }

    bool recv_async_msg(uhd::async_metadata_t& event, double timeout) override
    {
        const auto deadline = seconds_from_now(timeout);
        const auto packet = d_link->transmit_port().receive(deadline);
        if (!packet) {
            std::this_thread::sleep_until(deadline);
            return false;
        }
        const Kind kind = packet->header.kind;
        event = {};
        event.has_time_spec = true;
        event.time_spec = d_link->from_wire(packet->header.time);
        event.event_code = kind == Kind::burst_sent   ? event.EVENT_CODE_BURST_ACK
                           : kind == Kind::burst_late ? event.EVENT_CODE_TIME_ERROR
                                                      : event.EVENT_CODE_UNDERFLOW;
        return true;
    }

private:
    std::uint32_t time_flags(const uhd::tx_metadata_t& metadata) const
    {
        if (!metadata.has_time_spec)
            return 0;
        const double sample = metadata.time_spec.get_frac_secs() * d_link->air_rate();
        return wire::timed |
               (std::abs(sample - std::round(sample)) > 0.01 ? wire::off_grid : 0U);
    }

    std::size_t send_packets(const gr_complex* samples,
                             std::size_t count,
                             const uhd::tx_metadata_t& metadata,
                             double timeout) const
    {
        wire::Packet packet;
        std::size_t sent = 0;
        do {
            const std::size_t size = std::min(count - sent, wire::packet_samples);
            const bool last = metadata.end_of_burst && sent + size == count;
            packet.header.flags =
                d_policy | time_flags(metadata) | (last ? wire::ends_burst : 0U);
            packet.header.time = d_link->to_wire(metadata.time_spec) + sent;
            packet.samples.assign(samples + sent, samples + sent + size);
            const auto deadline = seconds_from_now(timeout);
            if (!d_link->transmit_port().send(packet, deadline)) {
                std::this_thread::sleep_until(deadline);
                break;
            }
            sent += size;
        } while (sent < count);
        return sent;
    }

    std::shared_ptr<Link> d_link;
    std::uint32_t d_policy;
    std::optional<uhd::tx_metadata_t> d_kept;
};

} // namespace

uhd::tx_streamer::sptr make_transmit_stream(std::shared_ptr<Link> link,
                                            const uhd::stream_args_t& arguments)
{
    check_stream_arguments(arguments);
    const bool whole = arguments.args.get("underflow_policy", "") == "next_burst";
    return std::make_shared<TransmitStream>(std::move(link),
                                            whole ? wire::drop_whole_burst : 0U);
}

} // namespace gr::epicast
