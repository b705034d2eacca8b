// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packet_settings.h"

#include "scenario/resolve.h"
#include "text/numbers.h"

namespace gr::epicast
{

Settings packet_settings(unsigned channels,
                         unsigned payload_bytes,
                         double sample_rate,
                         const std::string& key_file,
                         std::uint64_t run)
{
    // In loopback the seed names the run, and gives the key if no file does.
    return resolve_settings(
        Level::loopback, "",
        {{"radio.frame_version", "2"},
         {"message.text", ""},
         {"radio.channels", std::to_string(channels)},
         {"radio.payload_bytes", std::to_string(payload_bytes)},
         {"radio.sample_rate",
          sample_rate == 0 ? "unset" : number_text(std::round(sample_rate))},
         {"usrp.key_file", key_file},
         {"seed", std::to_string(run)}});
}

} // namespace gr::epicast
