// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/loopback_channel.h>

#include "api/scenario_impl.h"
#include "blocks/burst_reader.h"
#include "blocks/message_block.h"
#include "channel/burst_buffer.h"

#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "network/virtual_time.h"
#include "scenario/parts.h"

#include <chrono>

namespace gr::epicast
{
namespace
{

using WallClock = std::chrono::steady_clock;

/// Each call that makes samples wakes every receiver, so slots are played in batches.
constexpr std::size_t batch_slots = 16;

struct PendingSlot {
    Slot slot;
    std::vector<NodeId> listeners;
    bool observed;
};

class loopback_channel_impl : public loopback_channel, public MessageBlock
{
public:
    loopback_channel_impl(NodeId nodes,
                          Layout layout,
                          ChannelModel model,
                          std::shared_ptr<const SampleClock> clock,
                          Slot observe_from,
                          Slot observe_slots)
        : gr::block("epicast_loopback_channel",
                    sample_streams(nodes, nodes + 1),
                    sample_streams(nodes, nodes + 1)),
          d_nodes(nodes), d_layout(std::move(layout)), d_clock(std::move(clock)),
          d_time(nodes), d_bursts(d_layout, std::move(model)), d_outputs(nodes + 1),
          d_unreported_jamming(nodes), d_next_observed(observe_from),
          d_observed_left(observe_slots == 0 ? never : observe_slots)
    {
        set_tag_propagation_policy(TPP_DONT);
        reserve_output(batch_slots / 4 * d_layout.slot_samples());
        for (unsigned port = 0; port <= d_nodes; ++port)
            d_inputs.emplace_back(*d_clock, port);
        for (NodeId node = 0; node < d_nodes; ++node)
            tell_time(node, -1);

        on_pdu(keys().declare,
               [this](const Pdu& pdu) { d_time.declare(time_advance_in(pdu)); });
        on_message(keys().stop, [this](const pmt::pmt_t&) { d_stopped = true; });
        message_port_register_out(keys().demand);
    }

    bool check_topology(int input_items, int output_items) override
    {
        if (input_items == static_cast<int>(d_nodes))
            d_jammer_idle_until = never;
        if (output_items == static_cast<int>(d_nodes))
            d_next_observed = never;
        return true;
    }

    bool start() override
    {
        d_warn_at = WallClock::now() + std::chrono::seconds(10);
        return true;
    }

    // The scheduler spins on a block that needs nothing and does nothing, so a channel
    // that waits for a node to plan asks for a sample too. The message wakes it.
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
        warn_of_unstarted_node();
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        if ((d_stopped || d_time.horizon() == never) && outputs_empty())
            return WORK_DONE;
        try {
            for (unsigned port = 0; port < input_items.size(); ++port)
                if (ninput_items[port] > 0)
                    read_input(port, input_items[port], ninput_items[port]);
            if (outputs_empty() && !d_time.awaited_sender() && d_demands == 0)
                move_on();
        } catch (const std::exception& error) {
            d_logger->error("{}", error.what());
            return WORK_DONE;
        }
        for (unsigned port = 0; port < output_items.size(); ++port)
            if (!d_outputs[port].empty())
                produce(port, write_output(d_outputs[port], port, output_items[port],
                                           noutput_items));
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
               d_time.has_waiting_nodes();
    }

    void read_input(unsigned port, const void* input, int ninput_items)
    {
        for (TimedBurst& burst :
             d_inputs[port].read(static_cast<const gr_complex*>(input), ninput_items,
                                 input_tags(port, ninput_items), nitems_read(port)))
            take_burst(port, std::move(burst));
        consume(port, ninput_items);
    }

    void take_burst(unsigned port, TimedBurst burst)
    {
        if (port == d_nodes) {
            d_demands -= d_demands > 0 ? 1 : 0;
            d_jammer_idle_until = burst.next_slot;

            note_jamming(burst);
        } else {
            d_time.burst_arrived(port);
        }
        d_bursts.add(port == d_nodes ? jammer_radio : port, burst.start,
                     std::move(burst.samples));
    }

    /// Each node's next samples carry the cells to its `status`, and so to the monitor.
    void note_jamming(const TimedBurst& burst)
    {
        if (!burst.jammed && burst.samples.size() > 1 &&
            !std::exchange(d_warned_of_tag, true))
            d_logger->warn("the jammer's bursts have no `jammed` tag, so the result does "
                           "not count their cost");
        for (NodeId node = 0; burst.jammed && node < d_nodes; ++node)
            if (!d_time.has_finished(node))
                d_unreported_jamming[node].insert(d_unreported_jamming[node].end(),
                                                  burst.jammed->begin(),
                                                  burst.jammed->end());
    }

    void demand(Slot slot)
    {
        ++d_demands;
        d_demanded_until = slot + 1;
        publish(keys().demand, Pdu().set_count(keys().slot, slot));
    }

    void move_on()
    {
        if (d_batch.empty())
            gather_batch();
        if (d_batch.empty()) {
            const Slot horizon = d_time.horizon();
            // A node may halt on being told the time, so it needs the jamming up to then.
            if (d_time.has_waiting_nodes() &&
                std::max(d_jammer_idle_until, d_demanded_until) < horizon)
                return demand(horizon - 1);
            d_bursts.forget_before(horizon);
            for (const NodeId node : d_time.take_waiting_nodes())
                tell_time(node, d_layout.slot_start(horizon));
        } else if (d_demands == 0) {
            for (const PendingSlot& pending : std::exchange(d_batch, {}))
                play(pending);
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
            if (slot >= d_jammer_idle_until)
                demand(slot);
        }
    }

    void play(const PendingSlot& pending)
    {
        const SampleIndex first = d_layout.slot_start(pending.slot);
        d_bursts.forget_before(pending.slot);
        for (const NodeId node : pending.listeners)
            emit(node, first, d_bursts.render(pending.slot, node));
        if (pending.observed)
            emit(d_nodes, first, d_bursts.render(pending.slot, std::nullopt));
    }

    /// A radio learns the time from its samples, so this sends the one before `now`.
    void tell_time(NodeId node, SampleIndex now) { emit(node, now - 1, Samples(1)); }

    void emit(unsigned port, SampleIndex first, Samples samples)
    {
        const auto rate = static_cast<double>(d_layout.sample_rate());
        std::vector<gr::tag_t> tags{time_tag(keys().rx_time, *d_clock, first),
                                    make_tag(keys().rx_rate, pmt::from_double(rate))};
        if (port < d_nodes && !d_unreported_jamming[port].empty())
            tags.push_back(make_tag(keys().jammed, cells_to_pmt(std::exchange(
                                                       d_unreported_jamming[port], {}))));
        d_outputs[port].push(std::move(samples), std::move(tags));
    }

    void warn_of_unstarted_node()
    {
        if (!d_warn_at || WallClock::now() < *d_warn_at)
            return;
        d_warn_at.reset();
        if (const auto node = d_time.unstarted_node())
            d_logger->warn("still waiting for node {}. Is its `declare` port connected, "
                           "and has node 0 been given its message?",
                           *node);
    }

    NodeId d_nodes;
    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    VirtualTime d_time;
    BurstBuffer d_bursts;
    std::vector<BurstReader> d_inputs;
    std::vector<OutputQueue> d_outputs;
    std::vector<std::vector<Cell>> d_unreported_jamming; ///< by node
    Slot d_next_observed;
    Slot d_observed_left;
    Slot d_jammer_idle_until = 0;
    Slot d_demanded_until = 0;
    bool d_warned_of_tag = false;
    std::vector<PendingSlot> d_batch;
    std::size_t d_demands = 0; ///< not yet answered by the jammer
    bool d_stopped = false;
    std::optional<WallClock::time_point> d_warn_at;
};

} // namespace

loopback_channel::sptr loopback_channel::make(const scenario::sptr& scenario,
                                              std::uint64_t observe_from,
                                              std::uint64_t observe_slots)
{
    const Settings& settings = settings_of(scenario);
    if (settings.level != Level::loopback)
        throw input_error("the loopback channel needs a scenario of level loopback");
    return gnuradio::make_block_sptr<loopback_channel_impl>(
        settings.protocol.nodes, layout_of(settings), channel_model_of(settings),
        clock_of(settings), observe_from, observe_slots);
}

} // namespace gr::epicast
