// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include <uhd/exception.hpp>

#include <algorithm>
#include <thread>

namespace gr::epicast
{

namespace
{

using Metadata = uhd::rx_metadata_t;
using wire::Kind;

/// A host that never sleeps still gets its next samples after this long.
constexpr double longest_idle_wait_s = 1;

class ReceiveStream : public uhd::rx_streamer
{
public:
    explicit ReceiveStream(std::shared_ptr<Link> link) : d_link(std::move(link)) {}

    std::size_t get_num_channels() const override { return 1; }
    std::size_t get_max_num_samps() const override { return wire::packet_samples; }

#if UHD_VERSION >= 4080000
    void post_input_action(const std::shared_ptr<uhd::rfnoc::action_info>&,
                           std::size_t) override
    {
        throw uhd::not_implemented_error("the virtual USRP is no RFNoC device");
    }
#endif

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        using Command = uhd::stream_cmd_t;
        if (command.stream_mode == Command::STREAM_MODE_STOP_CONTINUOUS)
            return d_link->command({Kind::stop_stream});
        const bool endless = command.stream_mode == Command::STREAM_MODE_START_CONTINUOUS;
        d_link->command({Kind::start_stream, command.stream_now ? 0U : wire::timed,
                         d_link->to_wire(command.time_spec),
                         endless ? -1 : static_cast<std::int64_t>(command.num_samps)});
    }

    std::size_t recv(const buffs_type& buffers,
                     std::size_t room,
                     Metadata& metadata,
                     double timeout,
                     bool one_packet) override
    {
        metadata.reset();
        if (!fetch(timeout)) {
            metadata.error_code = Metadata::ERROR_CODE_TIMEOUT;
            return 0;
        }
        metadata.has_time_spec = true;
        metadata.time_spec = next_sample_time();
        if (d_packet->header.kind != Kind::samples) {
            metadata.error_code = d_packet->header.kind == Kind::overflow
                                      ? Metadata::ERROR_CODE_OVERFLOW
                                      : Metadata::ERROR_CODE_LATE_COMMAND;
            d_packet.reset();
            return 0;
        }
        // A fault that follows some samples is kept for the next call, as in UHD.
        auto* out = static_cast<gr_complex*>(buffers[0]);
        std::size_t count = 0;
        do
            count += take(out + count, room - count, metadata);
        while (count < room && !one_packet && !metadata.end_of_burst && fetch(timeout) &&
               d_packet->header.kind == Kind::samples);
        return count;
    }

private:
    /// A real stream starts on any tick of the master clock, so its times lie between
    /// whole multiples of the sample period.
    uhd::time_spec_t next_sample_time() const
    {
        return d_link->from_wire(d_packet->header.time + d_taken) +
               0.25 / d_link->air_rate();
    }

    std::size_t take(gr_complex* out, std::size_t room, Metadata& metadata)
    {
        const std::size_t count = std::min(room, d_packet->samples.size() - d_taken);
        std::copy_n(d_packet->samples.begin() + d_taken, count, out);
        metadata.fragment_offset = d_taken;
        d_taken += count;
        metadata.more_fragments = d_taken < d_packet->samples.size();
        if (!metadata.more_fragments) {
            metadata.end_of_burst = d_packet->header.has(wire::ends_burst);
            d_packet.reset();
            d_taken = 0;
        }
        return count;
    }

    /// Makes sure that there is a packet in hand, answering the air's marks on the way.
    bool fetch(double timeout)
    {
        const auto deadline = seconds_from_now(timeout);
        while (!d_packet) {
            if (d_mark && !answer_mark(deadline))
                return false;
            d_packet = d_link->receive_port().receive(deadline);
            if (!d_packet) {
                std::this_thread::sleep_until(deadline); // a lost device is just silent
                return false;
            }
            if (d_packet->header.kind == Kind::mark) {
                d_mark = d_packet->header.time;
                d_idle_deadline = seconds_from_now(longest_idle_wait_s);
                d_packet.reset();
            }
        }
        return true;
    }

    bool answer_mark(Wall::time_point deadline)
    {
        if (!wait_until_idle(std::min(deadline, d_idle_deadline)) &&
            Wall::now() < d_idle_deadline)
            return false;
        const std::uint32_t flags = d_link->sending ? wire::still_sending : 0U;
        d_link->receive_port().send({{Kind::ready, flags, *d_mark}}, deadline);
        d_mark.reset();
        return true;
    }

    std::shared_ptr<Link> d_link;
    std::optional<wire::Packet> d_packet;
    std::size_t d_taken = 0;
    std::optional<wire::Time> d_mark;
    Wall::time_point d_idle_deadline;
};

} // namespace

void check_stream_arguments(const uhd::stream_args_t& arguments)
{
    if (arguments.cpu_format != "fc32" || arguments.channels.size() > 1)
        throw uhd::value_error("the virtual USRP streams one channel of fc32 samples");
}

uhd::rx_streamer::sptr make_receive_stream(std::shared_ptr<Link> link,
                                           const uhd::stream_args_t& arguments)
{
    check_stream_arguments(arguments);
    return std::make_shared<ReceiveStream>(std::move(link));
}

} // namespace gr::epicast
