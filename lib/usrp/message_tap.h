// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/message_block.h"

namespace gr::epicast
{

/// Hands each message on its one port to a function, on the block's thread.
class MessageTap : public MessageBlock
{
public:
    MessageTap(const pmt::pmt_t& port, const std::function<void(const pmt::pmt_t&)>& take)
        : gr::block("epicast_message_tap", no_streams(), no_streams())
    {
        on_message(port, take);
    }
};

} // namespace gr::epicast
