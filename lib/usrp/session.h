// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/message_block.h"
#include "usrp/device.h"

#include <gnuradio/top_block.h>

#include <future>

namespace gr::epicast
{

/// A flowgraph on one USRP, from opening the device to the end of the run.
class Session
{
public:
    /// `settings` must outlive it.
    Session(const Settings& settings, UserInterface user);
    /// Stops the flowgraph. If the device is lost, gr-uhd throws in a destructor as it
    /// stops, which terminates the program: keep what matters before this.
    ~Session();

    gr::top_block& flowgraph() { return *d_flowgraph; }

    /// Opens the device, has `wire` connect it, and sets its time. From just before
    /// slot 0 the flowgraph runs until it ends or the user stops it. Throws
    /// input_error and device_error.
    void run(Role role,
             const std::function<void(const Device&)>& wire,
             const std::function<void()>& meanwhile);

    /// From `wire`: sends the sink's reports to the `faults` port of `block`.
    void report_to(const Device& device, const gr::basic_block_sptr& block);

    /// Whether the flowgraph has run to its own end.
    bool finished() const;
    /// Throws device_error if the run was given up because the device went silent.
    void check_device() const;

private:
    void watch(gr::uhd::usrp_source& source, const std::function<void()>& meanwhile);

    const Settings& d_settings;
    UserInterface d_user;
    gr::top_block_sptr d_flowgraph;
    std::future<void> d_end;
    bool d_went_silent = false;
};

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
