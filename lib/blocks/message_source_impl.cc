// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/message_source.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"

namespace gr::epicast
{
namespace
{

class message_source_impl : public message_source, public MessageBlock
{
public:
    explicit message_source_impl(Bytes message)
        : gr::block("epicast_message_source", no_streams(), no_streams()),
          d_message(std::move(message))
    {
        message_port_register_out(keys().message);
    }

    bool start() override
    {
        publish(keys().message, Pdu().set_data(d_message));
        finish_once_started();
        return true;
    }

private:
    Bytes d_message;
};

} // namespace

message_source::sptr message_source::make(const scenario::sptr& scenario)
{
    return gnuradio::make_block_sptr<message_source_impl>(
        settings_of(scenario).message.bytes);
}

} // namespace gr::epicast
