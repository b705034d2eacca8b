// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/node.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/node_parts.h"
#include "scenario/parts.h"

#include <gnuradio/epicast/deframer.h>
#include <gnuradio/epicast/energy_detector.h>
#include <gnuradio/epicast/framer.h>

#include <gnuradio/epicast/protocol.h>

namespace gr::epicast
{
namespace
{

class node_impl : public node
{
public:
    node_impl(const scenario::sptr& scenario, unsigned index)
        : gr::hier_block2("epicast_node", sample_streams(1, 1), sample_streams(1, 1))
    {
        const Settings& settings = settings_of(scenario);
        require_iq(settings);
        const SharedClock clock = settings.has_network_time()
                                      ? std::make_shared<NetworkClock>(settings, index)
                                      : nullptr;
        const auto state_machine =
            make_protocol(scenario, checked_node(settings, index), clock);
        const auto encoder = framer::make(scenario, index);
        const auto transmitter = make_hop_transmitter(scenario, clock);
        const auto receiver = make_hop_receiver(scenario, clock);
        const auto detector = energy_detector::make(scenario);
        const auto decoder = deframer::make(scenario);

        const auto link = [this](const gr::basic_block_sptr& from, const pmt::pmt_t& port,
                                 const gr::basic_block_sptr& to) {
            msg_connect(from, port, to, port);
        };
        link(state_machine, keys().send, encoder);
        link(encoder, keys().frame, transmitter);
        connect(transmitter, 0, self(), 0);

        connect(self(), 0, receiver, 0);
        link(state_machine, keys().listen, receiver);
        link(receiver, keys().time, state_machine);
        link(receiver, keys().slot, detector);
        link(detector, keys().detection, decoder);
        link(decoder, keys().heard, state_machine);

        message_port_register_hier_in(keys().message);
        link(self(), keys().message, state_machine);
        for (const auto& port :
             {keys().delivered, keys().confirmed, keys().status, keys().declare}) {
            message_port_register_hier_out(port);
            link(state_machine, port, self());
        }
    }
};

} // namespace

node::sptr node::make(const scenario::sptr& scenario, unsigned index)
{
    return gnuradio::make_block_sptr<node_impl>(scenario, index);
}

} // namespace gr::epicast
