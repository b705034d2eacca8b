// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/framer.h"

namespace gr::epicast
{

Framer::Framer(const Layout& layout, const FrameKey& key, std::uint64_t run_id)
    : d_codec(key, run_id, layout.payload_bytes()), d_format(layout.payload_bytes())
{
}

Samples Framer::symbols(const Frame& frame, Slot slot, Channel channel) const
{
    return d_format.assemble(d_codec.encode(frame, slot, channel));
}

} // namespace gr::epicast
