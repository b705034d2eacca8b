// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "phy/frame.h"

namespace gr::epicast
{

/// Adds a frame's type, its payload and, for version 2, its label.
Pdu& set_frame(Pdu& pdu, const Frame& frame, unsigned version);

/// The frame of that type in a PDU. Without a label, it is all of a message of `source`.
Frame frame_in(const Pdu& pdu, FrameType type, NodeId source);

/// Throws input_error if the `type` is none of a frame's.
FrameType frame_type_in(const Pdu& pdu);

} // namespace gr::epicast
