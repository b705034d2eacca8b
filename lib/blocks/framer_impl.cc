// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/framer.h>

#include "api/scenario_impl.h"
#include "blocks/frame_fields.h"
#include "blocks/message_block.h"
#include "phy/framer.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

class framer_impl : public framer, public MessageBlock
{
public:
    framer_impl(const scenario::sptr& scenario, Framer encoder, NodeId node)
        : gr::block("epicast_framer", no_streams(), no_streams()),
          MessageBlock({BlockKind::framer, shared_settings(scenario)}), d_node(node),
          d_framer(std::move(encoder)), d_nonces(nonce_stream(settings(), node))
    {
        on_pdu(keys().send, [this](Pdu request) {
            Frame frame = frame_in(request, frame_type_in(request),
                                   settings().protocol.broadcast.source);
            frame.sender = d_node;
            frame.nonce = static_cast<std::uint32_t>(d_nonces());
            request.set_data(d_framer.symbols(
                frame,
                frame.type == FrameType::time ? request.signed_slot() : request.slot(),
                request.channel()));
            publish(keys().frame, request);
        });
        message_port_register_out(keys().frame);
    }

private:
    void begin_run() override { d_nonces = nonce_stream(settings(), d_node); }

    NodeId d_node;
    Framer d_framer;
    RandomStream d_nonces;
};

} // namespace

framer::sptr framer::make(const scenario::sptr& scenario, unsigned index)
{
    const Settings& settings = settings_of(scenario);
    Framer encoder{layout_of(settings), frame_key(settings), run_id(settings)};
    return gnuradio::make_block_sptr<framer_impl>(scenario, std::move(encoder),
                                                  checked_node(settings, index));
}

} // namespace gr::epicast
