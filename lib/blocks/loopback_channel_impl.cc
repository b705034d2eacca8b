// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/loopback_channel.h>

#include "api/scenario_impl.h"
#include "blocks/burst_reader.h"
#include "blocks/medium.h"
#include "blocks/message_block.h"
#include "blocks/output_queue.h"
#include "blocks/status.h"
#include "blocks/time_tags.h"
#include "blocks/virtual_time.h"
#include "scenario/parts.h"

#include <chrono>

namespace gr::epicast
{
namespace
{

using WallClock = std::chrono::steady_clock;

/// Each call that makes samples wakes every receiver, so slots are played in batches.
constexpr std::size_t batch_slots = 16;

struct Turn {
    Slot slot;
    std::vector<NodeId> listeners;
    bool observed;
};

gr::io_signature::sptr nodes_and_one_more(const Settings& settings)
{
    return sample_streams(settings.protocol.nodes, settings.protocol.nodes + 1);
}

class loopback_channel_impl : public loopback_channel, public MessageBlock
{
public:
    loopback_channel_impl(const Settings& settings, Slot observe_from, Slot observe_slots)
        : gr::block("epicast_loopback_channel",
                    nodes_and_one_more(settings),
                    nodes_and_one_more(settings)),
          d_nodes(settings.protocol.nodes), d_layout(layout_of(settings)),
          d_clock(clock_of(settings)), d_time(d_nodes),
          d_medium(d_layout, air_of(settings)), d_outputs(d_nodes + 1),
          d_next_observed(observe_from),
          d_observed_left(observe_slots == 0 ? never : observe_slots)
    {
        set_tag_propagation_policy(TPP_DONT);
        buffer_slots(*this, d_layout, batch_slots / 4);
        for (unsigned port = 0; port <= d_nodes; ++port)
            d_inputs.emplace_back(d_clock, port);
        for (NodeId node = 0; node < d_nodes; ++node)
            tell_time(node, -1);

        on_pdu(keys().declare,
               [this](const Pdu& pdu) { d_time.declare(declaration_in(pdu)); });
        on_message(keys().stop, [this](const pmt::pmt_t&) { d_stopped = true; });
        message_port_register_out(keys().demand);
    }

    bool check_topology(int inputs, int outputs) override
    {
        if (inputs == static_cast<int>(d_nodes))
            d_jammer_idle_until = never;
        if (outputs == static_cast<int>(d_nodes))
            d_next_observed = never;
        return true;
    }

    bool start() override
    {
        d_complain_at = WallClock::now() + std::chrono::seconds(10);
        return true;
    }

    // The scheduler spins on a block that needs nothing and does nothing, so a channel
    // that waits for a declaration asks for a sample too. The message wakes it.
    void forecast(int, gr_vector_int& required) override
    {
        std::fill(required.begin(), required.end(), 0);
        if (d_stopped || !outputs_empty())
            return;
        if (const auto sender = d_time.awaited_sender())
            required[*sender] = 1;
        else if (d_demands > 0)
            required[d_nodes] = 1;
        else if (!can_move())
            required[0] = 1;
        complain_of_absentee();
    }

    int general_work(int room,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if ((d_stopped || d_time.horizon() == never) && outputs_empty())
            return WORK_DONE;
        try {
            for (unsigned port = 0; port < inputs.size(); ++port)
                for (TimedBurst& burst :
                     d_inputs[port].read(*this, inputs[port], available[port]))
                    take_burst(port, std::move(burst));
            if (outputs_empty() && !d_time.awaited_sender() && d_demands == 0)
                move_on();
        } catch (const std::exception& error) {
            d_logger->error("{}", error.what());
            return WORK_DONE;
        }
        for (unsigned port = 0; port < outputs.size(); ++port)
            if (!d_outputs[port].empty())
                produce(port, d_outputs[port].write(*this, port, outputs[port], room));
        return WORK_CALLED_PRODUCE;
    }

private:
    bool outputs_empty() const
    {
        return std::all_of(d_outputs.begin(), d_outputs.end(),
                           [](const OutputQueue& queue) { return queue.empty(); });
    }

    Slot next_slot() const { return std::min(d_time.next_listen(), d_next_observed); }

    bool can_move() const
    {
        const Slot horizon = d_time.horizon();
        return !d_batch.empty() || horizon == never || next_slot() < horizon ||
               d_time.has_sleepers();
    }

    void take_burst(unsigned port, TimedBurst burst)
    {
        if (port == d_nodes) {
            d_demands -= d_demands > 0 ? 1 : 0;
            d_jammer_idle_until = burst.next_slot;
        } else {
            d_time.burst_arrived(port);
        }
        d_medium.add(port == d_nodes ? jammer_radio : port, burst.start,
                     std::move(burst.samples));
    }

    void move_on()
    {
        if (d_batch.empty())
            gather_batch();
        if (d_batch.empty()) {
            const Slot horizon = d_time.horizon();
            d_medium.forget_before(horizon);
            for (const NodeId node : d_time.take_sleepers())
                tell_time(node, d_layout.slot_start(horizon));
        } else if (d_demands == 0) {
            for (const Turn& turn : std::exchange(d_batch, {}))
                play(turn);
        }
    }

    void gather_batch()
    {
        const Slot horizon = d_time.horizon();
        while (d_batch.size() < batch_slots && next_slot() < horizon) {
            const Slot slot = next_slot();
            d_batch.push_back(
                {slot, d_time.take_listeners(slot), slot == d_next_observed});
            if (slot == d_next_observed)
                d_next_observed = --d_observed_left == 0 ? never : slot + 1;
            if (slot >= d_jammer_idle_until) {
                ++d_demands;
                publish(keys().demand, Pdu().set_count(keys().slot, slot));
            }
        }
    }

    void play(const Turn& turn)
    {
        const SampleIndex first = d_layout.slot_start(turn.slot);
        d_medium.forget_before(turn.slot);
        for (const NodeId node : turn.listeners)
            emit(node, first, d_medium.render(turn.slot, node));
        if (turn.observed)
            emit(d_nodes, first, d_medium.render(turn.slot, std::nullopt));
    }

    /// A radio learns the time from its samples, so this sends the one before `now`.
    void tell_time(NodeId node, SampleIndex now) { emit(node, now - 1, Samples(1)); }

    void emit(unsigned port, SampleIndex first, Samples samples)
    {
        const auto rate = static_cast<double>(d_layout.sample_rate());
        d_outputs[port].push(std::move(samples),
                             {time_tag(keys().rx_time, d_clock, first),
                              make_tag(keys().rx_rate, pmt::from_double(rate))});
    }

    void complain_of_absentee()
    {
        if (!d_complain_at || WallClock::now() < *d_complain_at)
            return;
        d_complain_at.reset();
        if (const auto node = d_time.absentee())
            d_logger->warn("still waiting for node {}. Is its `declare` port connected, "
                           "and has node 0 been given its message?",
                           *node);
    }

    NodeId d_nodes;
    Layout d_layout;
    SampleClock d_clock;
    VirtualTime d_time;
    Medium d_medium;
    std::vector<BurstReader> d_inputs;
    std::vector<OutputQueue> d_outputs;
    Slot d_next_observed;
    Slot d_observed_left;
    Slot d_jammer_idle_until = 0;
    std::vector<Turn> d_batch;
    std::size_t d_demands = 0; ///< not yet answered by the jammer
    bool d_stopped = false;
    std::optional<WallClock::time_point> d_complain_at;
};

} // namespace

loopback_channel::sptr loopback_channel::make(const scenario::sptr& scenario,
                                              std::uint64_t observe_from,
                                              std::uint64_t observe_slots)
{
    const Settings& settings = settings_of(scenario);
    if (settings.level != Level::loopback)
        throw input_error("the loopback channel needs a scenario of level loopback");
    return gnuradio::make_block_sptr<loopback_channel_impl>(settings, observe_from,
                                                            observe_slots);
}

} // namespace gr::epicast
