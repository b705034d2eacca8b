// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/loopback_channel.h>

#include "api/scenario_impl.h"
#include "blocks/loopback_air.h"
#include "blocks/message_block.h"
#include "blocks/status.h"
#include "network/live_jammer.h"
#include "scenario/parts.h"

#include <fmt/format.h>

namespace gr::epicast
{

namespace
{

class loopback_channel_impl : public loopback_channel, public MessageBlock
{
public:
    using Need = LoopbackAir::Need;

    loopback_channel_impl(const scenario::sptr& scenario,
                          NodeId nodes,
                          Slot observe_from,
                          Slot observe_slots)
        : gr::block("epicast_loopback_channel",
                    sample_streams(nodes, nodes + 1),
                    sample_streams(nodes, nodes + 1)),
          MessageBlock({BlockKind::channel, shared_settings(scenario)}), d_nodes(nodes),
          d_observe_from(observe_from),
          d_observe_slots(observe_slots == 0 ? never : observe_slots),
          d_controls(settings()), d_air(std::make_unique<LoopbackAir>(settings()))
    {
        set_tag_propagation_policy(TPP_DONT);
        reserve_output(LoopbackAir::batch_slots / 4 *
                       layout_of(settings()).slot_samples());
        on_pdu(keys().declare,
               [this](const Pdu& pdu) { d_air->declare(time_advance_in(pdu)); });
        on_message(keys().stop, [this](const pmt::pmt_t&) { d_stopped = true; });
        message_port_register_out(keys().demand);
    }

    void set_snr_db(double snr_db) override { d_controls.set_snr_db(snr_db); }

    void set_scenario(const scenario::sptr& edited) override
    {
        if (const std::string warning = d_controls.follow(settings_of(edited));
            !warning.empty())
            d_logger->warn("{}", warning);
    }

    bool check_topology(int input_items, int output_items) override
    {
        d_has_jammer = input_items > static_cast<int>(d_nodes);
        d_has_observer = output_items > static_cast<int>(d_nodes);
        return true;
    }

    // The scheduler spins on a block that needs nothing and does nothing, so a channel
    // that waits for a node to plan asks for a sample too. The message wakes it.
    void forecast(int, gr_vector_int& required) override
    {
        std::fill(required.begin(), required.end(), 0);
        const Need need = d_need = d_air->need();
        if (d_stopped)
            return;
        if (need.kind == Need::Kind::declaration)
            required[0] = 1;
        else if (need.kind == Need::Kind::burst ||
                 (need.kind == Need::Kind::jamming &&
                  !scheduler::input_is_closed(*this, static_cast<int>(d_nodes))))
            required[need.port] = 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        if (supervisor().is_ending() ||
            ((d_stopped || d_air->is_over()) && !d_air->has_output()))
            return WORK_DONE;
        try {
            for (unsigned port = 0; port < input_items.size(); ++port)
                read_input(port, static_cast<const gr_complex*>(input_items[port]),
                           ninput_items[port]);
            if (d_air->need().kind == Need::Kind::nothing) {
                const double snr_db = d_controls.values().snr_db;
                d_air->set_snr_db(snr_db, snr_db != settings().channel.snr_db);
                d_air->move_on();
            }
            for (const Slot slot : d_air->jammer().take_demands())
                publish(keys().demand, demand_for(slot));
        } catch (const std::exception& error) {
            supervisor().end_run(error.what());
            return WORK_DONE;
        }
        for (unsigned port = 0; port < output_items.size(); ++port)
            if (!d_air->output(port).empty())
                produce(port, write_output(d_air->output(port), port, output_items[port],
                                           noutput_items));
        d_need = d_air->need();
        return WORK_CALLED_PRODUCE;
    }

private:
    void begin_run() override
    {
        d_air = std::make_unique<LoopbackAir>(settings());
        d_need = Need();
        d_stopped = false;
    }

    Wiring::Port stream_port(unsigned port) const
    {
        return own_port(std::to_string(port));
    }

    void read_wiring(const Wiring& wiring) override
    {
        for (NodeId node = 0; node < d_nodes; ++node) {
            if (wiring.reaches_indirectly(stream_port(node), BlockKind::receiver))
                d_air->output(node).add_padding();
            if (wiring.is_fed_indirectly(stream_port(node), BlockKind::transmitter))
                d_air->node_input(node).ignore_repeated_tags();
        }
        if (d_has_jammer) {
            const Wiring::Reach input = wiring.upstream(stream_port(d_nodes));
            const Wiring::Reach demand = wiring.downstream(own_port("demand"));
            const auto jammer = wiring.find(input, BlockKind::jammer);
            const bool is_asked =
                std::any_of(input.foreign.begin(), input.foreign.end(),
                            [&](Wiring::BlockId block) { return demand.holds(block); });
            d_air->jammer().open(jammer && demand.holds(jammer->block)
                                     ? JammerInput::Kind::own_jammer
                                 : is_asked ? JammerInput::Kind::on_demand
                                            : JammerInput::Kind::unknown);
            d_jammer_is_asked = d_air->jammer().kind() != JammerInput::Kind::unknown;
            if (d_jammer_is_asked &&
                is_reactive(jammer ? wiring.settings(jammer->block) : settings()))
                d_air->let_jammer_sense();
        }
        if (d_has_observer)
            d_air->observe(d_observe_from, d_observe_slots);
        d_air->begin();
    }

    Pdu demand_for(Slot slot) const
    {
        Pdu demand = Pdu().set_count(keys().slot, slot);
        const Samples band = d_air->heard_by_jammer(slot);
        return band.empty() ? demand : demand.set_data(band);
    }

    void flush() override
    {
        for (NodeId node = 0; node < d_nodes; ++node)
            d_air->output(node).flush_more();
    }

    void read_input(unsigned port, const gr_complex* input, int ninput_items)
    {
        if (port == d_nodes) {
            const int taken = ninput_items == 0
                                  ? 0
                                  : d_air->jammer().read(input, ninput_items,
                                                         input_tags(port, ninput_items),
                                                         nitems_read(port));
            consume(static_cast<int>(port), taken);
            if (scheduler::input_has_ended(*this, static_cast<int>(port), 0))
                d_air->jammer().close();
        } else if (ninput_items > 0) {
            for (TimedBurst& burst : d_air->node_input(port).read(
                     input, ninput_items, input_tags(port, ninput_items),
                     nitems_read(port)))
                d_air->add_burst(port, std::move(burst));
            consume(static_cast<int>(port), ninput_items);
        }
    }

    Wait waits_for() const override
    {
        const Need need = d_need;
        const Wiring& wiring = supervisor().wiring();
        const std::string before =
            wiring.foreign_names(wiring.upstream(stream_port(need.port)));
        const std::string after =
            wiring.foreign_names(wiring.downstream(stream_port(need.port)));
        const auto cure = [](const std::string& blocks, const char* otherwise) {
            return blocks.empty()
                       ? otherwise
                       : blocks + " must pass on every sample and tag, at the same rate";
        };
        switch (need.kind) {
        case Need::Kind::nothing:
            break;
        case Need::Kind::room:
            return {Wait::Kind::network,
                    fmt::format("nothing reads output {} of the loopback channel; {}",
                                need.port, cure(after, "connect it to a node"))};
        case Need::Kind::burst:
            return {
                Wait::Kind::network,
                fmt::format("a burst of node {0} has not reached input {0} of the "
                            "loopback channel; {1}",
                            need.port,
                            cure(before, "check the blocks from its `send` to there"))};
        case Need::Kind::jamming:
            if (!d_jammer_is_asked)
                return {Wait::Kind::outside,
                        fmt::format("the loopback channel waits for samples on its "
                                    "jammer input, from {}",
                                    before)};
            return {
                Wait::Kind::network,
                fmt::format("`demand` of the loopback channel has no answer on input "
                            "{}{}; each needs one burst, tagged tx_time and packet_len",
                            need.port, before.empty() ? "" : ", from " + before)};
        case Need::Kind::declaration:
            return {
                Wait::Kind::network,
                fmt::format(
                    "`declare` of the loopback channel has not heard from node {0}; {1}",
                    need.port,
                    cure(after, "connect the node's `declare`, and check the blocks from "
                                "its receiver to its `heard`"))};
        }
        return {};
    }

    NodeId d_nodes;
    Slot d_observe_from;
    Slot d_observe_slots;
    LiveControls d_controls;
    std::unique_ptr<LoopbackAir> d_air;
    std::atomic<Need> d_need{Need()};
    std::atomic<bool> d_jammer_is_asked = false;
    bool d_has_jammer = false;
    bool d_has_observer = false;
    bool d_stopped = false;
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
        scenario, settings.protocol.nodes, observe_from, observe_slots);
}

} // namespace gr::epicast
