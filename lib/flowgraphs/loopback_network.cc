// SPDX-License-Identifier: GPL-3.0-or-later
#include "flowgraphs/loopback_network.h"

#include "api/experiment.h"
#include "api/scenario_impl.h"
#include "blocks/monitor_impl.h"
#include "flowgraphs/recorder.h"
#include "results/json.h"

#include <gnuradio/epicast/errors.h>
#include <gnuradio/epicast/jammer.h>
#include <gnuradio/epicast/loopback.h>
#include <gnuradio/epicast/loopback_channel.h>
#include <gnuradio/epicast/message_source.h>
#include <gnuradio/epicast/node.h>
#include <gnuradio/top_block.h>

#include <future>

namespace gr::epicast
{
namespace
{

std::shared_ptr<monitor_impl> wire(gr::top_block& flowgraph,
                                   const Settings& settings,
                                   const std::shared_ptr<Recording>& recording)
{
    const auto scenario = scenario_of(settings);
    const SlotRange observed = recording ? recording->range() : SlotRange();
    const auto channel = loopback_channel::make(scenario, observed.first, observed.count);
    auto watcher = gnuradio::make_block_sptr<monitor_impl>(settings, std::nullopt);
    flowgraph.msg_connect(watcher, keys().result, channel, keys().stop);

    const auto nodes = static_cast<int>(settings.protocol.nodes);
    for (int index = 0; index < nodes; ++index) {
        const auto radio = node::make(scenario, index);
        flowgraph.connect(radio, 0, channel, index);
        flowgraph.connect(channel, index, radio, 0);
        flowgraph.msg_connect(radio, keys().declare, channel, keys().declare);
        flowgraph.msg_connect(radio, keys().status, watcher, keys().status);
        if (index == 0)
            flowgraph.msg_connect(message_source::make(scenario), keys().message, radio,
                                  keys().message);
    }

    const auto eve = jammer::make(scenario);
    flowgraph.connect(eve, 0, channel, nodes);
    flowgraph.msg_connect(channel, keys().demand, eve, keys().demand);
    if (recording)
        attach_recorder(flowgraph, channel, nodes, *watcher, settings, recording);
    return watcher;
}

} // namespace

Result run_loopback(const Settings& settings, const LoopbackOptions& options)
{
    // What the slot simulator could not finish, samples cannot either.
    make_experiment(settings, "exact");

    const auto flowgraph = gr::make_top_block("epicast_loopback");
    const auto watcher = wire(*flowgraph, settings, options.recording);
    if (options.run.sink)
        watcher->add_sink(options.run.sink);

    flowgraph->start();
    const auto ended = std::async(std::launch::async, [&] { flowgraph->wait(); });
    while (ended.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        if (options.run.stopped())
            flowgraph->stop();
        if (options.progress)
            options.progress(watcher->result_so_far().run);
    }
    if (const std::string fault = watcher->fault(); !fault.empty())
        throw device_error(fault);
    return watcher->result_so_far();
}

std::string loopback(const scenario::sptr& scenario, const std::atomic<bool>* stop)
{
    LoopbackOptions options;
    options.run.stop = stop;
    return result_json(run_loopback(settings_of(scenario), options));
}

} // namespace gr::epicast
