// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include <uhd/device.hpp>
#include <uhd/utils/static.hpp>

namespace gr::epicast
{

namespace
{

class Device : public uhd::device
{
public:
    explicit Device(const uhd::device_addr_t& arguments)
        : d_link(std::make_shared<Link>(arguments))
    {
        _type = USRP;
        _tree = make_properties(d_link, arguments);
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_receive_stream(d_link, arguments);
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_transmit_stream(d_link, arguments);
    }

    bool recv_async_msg(uhd::async_metadata_t& event, double timeout) override
    {
        return get_tx_stream({"fc32"})->recv_async_msg(event, timeout);
    }

private:
    std::shared_ptr<Link> d_link;
};

/// It answers only to its type, so it is never taken for hardware. UHD gives all who find
/// the same address one device, which is how a source and a sink share a radio.
uhd::device_addrs_t find_device(const uhd::device_addr_t& hint)
{
    if (hint.get("type", "") != wire::device_type ||
        !Socket::connect(Link::air_name(hint)))
        return {};
    uhd::device_addr_t address;
    address["type"] = wire::device_type;
    address["air"] = Link::air_name(hint);
    if (hint.has_key("serial"))
        address["serial"] = hint["serial"];
    return {address};
}

UHD_STATIC_BLOCK(register_virtual_usrp)
{
    uhd::device::register_device(
        find_device,
        [](const uhd::device_addr_t& arguments) {
            return std::make_shared<Device>(arguments);
        },
        uhd::device::USRP);
}

} // namespace

} // namespace gr::epicast
