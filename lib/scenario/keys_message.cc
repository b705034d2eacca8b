// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_message_keys(Keys& keys, Settings& settings)
{
    keys.text("message.text", settings.message.text,
              "What node 0 broadcasts: up to 256 bytes.");
    keys.path("message.file", settings.message.file,
              "A file whose bytes are the message, in place of message.text.");
}

} // namespace gr::epicast
