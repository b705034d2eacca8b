// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/node.h>

#include "blocks/message_block.h"

#include <gnuradio/epicast/deframer.h>
#include <gnuradio/epicast/energy_detector.h>
#include <gnuradio/epicast/framer.h>
#include <gnuradio/epicast/hop_receiver.h>
#include <gnuradio/epicast/hop_transmitter.h>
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
        const auto rules = protocol::make(scenario, index);
        const auto frame_maker = framer::make(scenario, index);
        const auto transmitter = hop_transmitter::make(scenario);
        const auto receiver = hop_receiver::make(scenario);
        const auto detector = energy_detector::make(scenario);
        const auto frame_reader = deframer::make(scenario);

        const auto link = [this](const gr::basic_block_sptr& from, const pmt::pmt_t& port,
                                 const gr::basic_block_sptr& to) {
            msg_connect(from, port, to, port);
        };
        link(rules, keys().send, frame_maker);
        link(frame_maker, keys().frame, transmitter);
        connect(transmitter, 0, self(), 0);

        connect(self(), 0, receiver, 0);
        link(rules, keys().listen, receiver);
        link(receiver, keys().slot, detector);
        link(detector, keys().detection, frame_reader);
        link(frame_reader, keys().heard, rules);

        message_port_register_hier_in(keys().message);
        link(self(), keys().message, rules);
        for (const auto& port : {keys().delivered, keys().status, keys().declare}) {
            message_port_register_hier_out(port);
            link(rules, port, self());
        }
    }
};

} // namespace

node::sptr node::make(const scenario::sptr& scenario, unsigned index)
{
    return gnuradio::make_block_sptr<node_impl>(scenario, index);
}

} // namespace gr::epicast
