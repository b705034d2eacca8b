// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <string>
#include <vector>

namespace gr::epicast
{

/// All that we use of the scheduler's internals. Each function needs a started flowgraph.
namespace scheduler
{

/// A stream port's name is its number.
struct Connection {
    gr::block_sptr from;
    std::string from_port;
    gr::block_sptr to;
    std::string to_port;
    bool is_stream = false;
};

/// Its streams, both ways, and its message outputs. GNU Radio keeps no record of who
/// sends messages to a block.
std::vector<Connection> connections_of(const gr::block_sptr& block);

/// The port on which a block is told that one which sends to it has ended.
pmt::pmt_t system_port();
pmt::pmt_t done_message();

/// Whether nothing will follow the `available` items of an input.
bool input_has_ended(gr::block& block, int port, int available);
bool input_is_closed(gr::block& block, int port);
/// Ends every stream to and from the block, also one that is full or empty.
void close_streams(gr::block& block);
bool has_ended(gr::block& block);
/// Grows whenever the block reads or writes an item.
std::uint64_t items_moved(gr::block& block);

/// Whether the block's thread has come round its loop since the last call, and so is
/// neither held up in work() or a handler, nor short of a processor.
bool answers_probe(gr::block& block);

/// From general_work(): waits for a message or a sample, a quarter of a second at most.
void wait_for_input(gr::block& block);
/// From general_work(). After a call with no output, GNU Radio waits for the next block
/// to leave work(). This marks the call as productive, so that it does not.
void skip_downstream_wait(gr::block& block);
/// From a handler that runs long: ends the thread if the flowgraph has been stopped.
void heed_stop();

} // namespace scheduler

} // namespace gr::epicast
