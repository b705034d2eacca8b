// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*!
 * \mainpage
 * gr-epicast gets one message to every radio of a network while a jammer tries to stop
 * it, by the algorithms of Chen and Zheng (SPAA 2019).
 *
 * Make a gr::epicast::scenario. Then run it whole, with gr::epicast::simulate() or
 * gr::epicast::loopback(), or build a flowgraph of gr::epicast::node blocks. This header
 * includes all of \ref epicast "the public interface".
 *
 * \defgroup epicast The public interface
 */

#include <gnuradio/epicast/deframer.h>
#include <gnuradio/epicast/energy_detector.h>
#include <gnuradio/epicast/errors.h>
#include <gnuradio/epicast/framer.h>
#include <gnuradio/epicast/hop_receiver.h>
#include <gnuradio/epicast/hop_transmitter.h>
#include <gnuradio/epicast/jammer.h>
#include <gnuradio/epicast/loopback.h>
#include <gnuradio/epicast/loopback_channel.h>
#include <gnuradio/epicast/message_source.h>
#include <gnuradio/epicast/monitor.h>
#include <gnuradio/epicast/network.h>
#include <gnuradio/epicast/node.h>
#include <gnuradio/epicast/packet_receiver.h>
#include <gnuradio/epicast/packet_transmitter.h>
#include <gnuradio/epicast/protocol.h>
#include <gnuradio/epicast/scenario.h>
#include <gnuradio/epicast/simulate.h>
