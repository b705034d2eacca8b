// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/session.h"

#include "blocks/sink_reports.h"
#include "usrp/device.h"
#include "usrp/requirements.h"
#include "usrp/user_interface.h"

#include <chrono>
#include <thread>

namespace gr::epicast
{
namespace
{

/// GNU Radio would replace the program's handler with one that dumps the stack and
/// aborts.
gr::top_block_sptr new_flowgraph()
{
    const std::terminate_handler handler = std::get_terminate();
    auto flowgraph = gr::make_top_block("epicast_usrp");
    std::set_terminate(handler);
    return flowgraph;
}

} // namespace

bool wait_for(const std::function<bool()>& done,
              double seconds,
              const UserInterface& user)
{
    using Clock = std::chrono::steady_clock;
    const auto began = Clock::now();
    while (!done()) {
        if (user.wants_to_stop())
            throw Stopped();
        if (Clock::now() - began > std::chrono::duration<double>(seconds))
            return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

Session::Session(const Settings& settings, UserInterface user)
    : d_settings(settings), d_user(std::move(user)), d_flowgraph(new_flowgraph())
{
    require_run(settings);
}

Session::~Session()
{
    if (!d_end.valid())
        return;
    d_flowgraph->stop();
    d_end.wait();
}

void Session::run(Role role,
                  const std::function<void(const Device&)>& wire,
                  const std::function<void()>& meanwhile)
{
    try {
        const Device device = open_device(d_settings, role, d_user);
        wire(device);
        synchronise(*device.source, d_settings, d_user);
        d_flowgraph->start();
        d_end = std::async(std::launch::async, [this] { d_flowgraph->wait(); });
        watch(*device.source, meanwhile);
    } catch (const Stopped&) {
        return; // the result so far says "interrupted"
    }
}

void Session::report_to(const Device& device, const gr::basic_block_sptr& block)
{
    keep_for_sink_reports(block);
    d_flowgraph->msg_connect(device.sink, pmt::mp("async_msgs"), block, keys().faults);
}

bool Session::finished() const
{
    return d_end.valid() &&
           d_end.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

void Session::check_device() const
{
    if (d_went_silent)
        throw silent_device(d_settings.usrp);
}

/// gr-uhd takes a time-out for a pause, so only its sample count shows a dead device.
void Session::watch(gr::uhd::usrp_source& source, const std::function<void()>& meanwhile)
{
    while (!finished()) {
        const std::uint64_t seen = source.nitems_written(0);
        const auto moved = [&] { return finished() || source.nitems_written(0) != seen; };
        d_went_silent = !wait_for(moved, d_settings.usrp.silence_timeout_s, d_user);
        if (d_went_silent || d_user.wants_to_stop())
            return;
        meanwhile();
        d_end.wait_for(std::chrono::milliseconds(100));
    }
}

} // namespace gr::epicast
