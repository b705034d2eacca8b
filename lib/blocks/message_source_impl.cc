// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/message_source.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "scenario/messages.h"

namespace gr::epicast
{
namespace
{

class message_source_impl : public message_source, public MessageBlock
{
public:
    explicit message_source_impl(const scenario::sptr& scenario)
        : gr::block("epicast_message_source", no_streams(), no_streams()),
          MessageBlock({BlockKind::message_source, shared_settings(scenario)})
    {
        message_port_register_out(keys().message);
    }

private:
    void begin_run() override
    {
        for (const ScenarioMessage& message : messages_of(settings())) {
            Pdu pdu;
            if (settings().protocol.superframes.is_series())
                pdu.set_count(keys().for_node, message.node)
                    .set(keys().every_turn, pmt::from_bool(message.every_turn));
            publish(keys().message, pdu.set_data(message.bytes));
        }
        finish_once_started();
    }
};

} // namespace

message_source::sptr message_source::make(const scenario::sptr& scenario)
{
    return gnuradio::make_block_sptr<message_source_impl>(scenario);
}

} // namespace gr::epicast
