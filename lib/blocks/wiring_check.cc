// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/wiring_check.h"

#include "protocol/algorithm.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

namespace gr::epicast
{

namespace
{

const Names<BlockKind> block_kind_names = {{"message source", BlockKind::message_source},
                                           {"protocol block", BlockKind::protocol},
                                           {"framer", BlockKind::framer},
                                           {"hop transmitter", BlockKind::transmitter},
                                           {"hop receiver", BlockKind::receiver},
                                           {"energy detector", BlockKind::detector},
                                           {"deframer", BlockKind::deframer},
                                           {"loopback channel", BlockKind::channel},
                                           {"jammer", BlockKind::jammer},
                                           {"monitor", BlockKind::monitor},
                                           {"network block", BlockKind::network}};

class WiringCheck
{
public:
    using BlockId = Wiring::BlockId;
    using Port = Wiring::Port;

    explicit WiringCheck(const Wiring& wiring) : d_wiring(wiring)
    {
        for (BlockId id = 0; id < wiring.size(); ++id) {
            const BlockKind kind = wiring.kind(id);
            d_names.push_back(kind == BlockKind::foreign ? wiring.block(id).alias
                              : kind == BlockKind::protocol
                                  ? fmt::format("node {}", index_of(id))
                                  : std::string("the ") + block_kind_names.of(kind));
        }
    }

    WiringFindings run()
    {
        std::map<BlockId, std::vector<BlockId>> members;
        for (const BlockId node : d_wiring.blocks_of(BlockKind::protocol))
            if (const auto channel = channel_of(node))
                members[*channel].push_back(node);
        for (const BlockId channel : d_wiring.blocks_of(BlockKind::channel)) {
            check_indices(channel, members[channel]);
            for (const BlockId node : members[channel]) {
                expect({node, "declare"}, {channel, "declare"});
                check_sending(node, channel);
                check_receiving(node, channel);
            }
            check_jammer(channel);
            check_monitors(channel, members[channel]);
            check_message_list(members[channel]);
        }
        check_loose_parts();
        check_scenarios(d_wiring, d_names, d_findings);
        return std::move(d_findings);
    }

private:
    NodeId index_of(BlockId node) const
    {
        return d_wiring.block(node).identity.node.value_or(0);
    }

    std::string describe(const Port& port, const char* direction) const
    {
        const bool is_stream =
            std::isdigit(static_cast<unsigned char>(port.name.at(0))) != 0;
        if (!is_stream)
            return fmt::format("`{}` of {}", port.name, d_names[port.block]);
        if (d_wiring.kind(port.block) != BlockKind::channel)
            return fmt::format("the stream {} of {}", direction, d_names[port.block]);
        return fmt::format("{} {} of {}", direction, port.name, d_names[port.block]);
    }

    void report_missing(const Port& from, const std::string& target)
    {
        const Wiring::Reach reach = d_wiring.downstream(from);
        const std::string now =
            !reach.ports.empty()     ? "goes to " + describe(reach.ports[0], "input")
            : !reach.foreign.empty() ? "ends in " + d_wiring.foreign_names(reach)
                                     : "is not connected";
        (reach.foreign.empty() || !reach.ports.empty() ? d_findings.faults
                                                       : d_findings.doubts)
            .push_back(fmt::format("{} {}; connect it to {}", describe(from, "output"),
                                   now, target));
    }

    bool reaches(const Port& from, const Port& to) const
    {
        const auto ports = d_wiring.downstream(from).ports;
        return std::any_of(ports.begin(), ports.end(), [&](const Port& port) {
            return port.block == to.block && port.name == to.name;
        });
    }

    void expect(const Port& from, const Port& to)
    {
        if (!reaches(from, to))
            report_missing(from, describe(to, "input"));
    }

    std::optional<BlockId> next(const Port& from, BlockKind kind) const
    {
        const auto port = d_wiring.find(d_wiring.downstream(from), kind);
        return port ? std::optional(port->block) : std::nullopt;
    }

    /// The part of `node` that takes an output on its port of the same name. A foreign
    /// block on the way may have taken that part's place.
    std::optional<BlockId> next_part(BlockId node, const Port& from, BlockKind kind)
    {
        const auto part = next(from, kind);
        if (part && reaches(from, {*part, from.name})) {
            d_names[*part] = d_names[node] + "'s " + block_kind_names.of(kind);
            return part;
        }
        const Wiring::Reach reach = d_wiring.downstream(from);
        if (reach.foreign.empty() || reach.ports.empty())
            report_missing(from, fmt::format("`{}` of its {}", from.name,
                                             block_kind_names.of(kind)));
        return std::nullopt;
    }

    /// The channel that a node declares to, or else sends to.
    std::optional<BlockId> channel_of(BlockId node) const
    {
        if (const auto channel = next({node, "declare"}, BlockKind::channel))
            return channel;
        const auto framer = next({node, "send"}, BlockKind::framer);
        const auto transmitter =
            framer ? next({*framer, "frame"}, BlockKind::transmitter) : std::nullopt;
        return transmitter ? next({*transmitter, "0"}, BlockKind::channel) : std::nullopt;
    }

    /// They have no effect, and would keep the flowgraph from ending.
    void check_loose_parts()
    {
        std::size_t parts = 0;
        for (const BlockKind kind :
             {BlockKind::framer, BlockKind::detector, BlockKind::deframer})
            parts += d_wiring.blocks_of(kind).size();
        if (parts == d_wiring.size())
            d_findings.faults.push_back(fmt::format(
                "the output of {} leads to no node; connect it, or remove the block",
                d_wiring.block(parts - 1).alias));
    }

    void check_indices(BlockId channel, const std::vector<BlockId>& nodes)
    {
        const NodeId count = d_wiring.settings(channel).protocol.nodes;
        std::set<NodeId> seen;
        for (const BlockId node : nodes)
            if (index_of(node) >= count)
                d_findings.faults.push_back(
                    fmt::format("the loopback channel has no ports for {}, as its "
                                "network.nodes is {}",
                                d_names[node], count));
            else if (!seen.insert(index_of(node)).second)
                d_findings.faults.push_back(
                    fmt::format("two nodes have the index {}; give each the number of "
                                "its ports on the loopback channel, from 0 to {}",
                                index_of(node), count - 1));
    }

    void check_sending(BlockId node, BlockId channel)
    {
        const auto framer = next_part(node, {node, "send"}, BlockKind::framer);
        if (const auto transmitter =
                framer ? next_part(node, {*framer, "frame"}, BlockKind::transmitter)
                       : std::nullopt)
            expect({*transmitter, "0"}, {channel, std::to_string(index_of(node))});
    }

    void check_receiving(BlockId node, BlockId channel)
    {
        const auto receiver = next_part(node, {node, "listen"}, BlockKind::receiver);
        if (!receiver)
            return;
        expect({channel, std::to_string(index_of(node))}, {*receiver, "0"});
        const Wiring::Reach time = d_wiring.downstream({*receiver, "time"});
        if (!(time.ports.empty() && time.foreign.empty()) &&
            !reaches({*receiver, "time"}, {node, "heard"}))
            expect({*receiver, "time"}, {node, "time"});

        const auto detector = next_part(node, {*receiver, "slot"}, BlockKind::detector);
        if (!detector)
            return;
        if (reaches({*detector, "detection"}, {node, "heard"}) &&
            d_wiring.downstream({*detector, "detection"}).foreign.empty())
            d_findings.warnings.push_back(
                d_names[node] + " has no deframer, so it hears every frame as noise");
        else if (const auto deframer =
                     next_part(node, {*detector, "detection"}, BlockKind::deframer))
            expect({*deframer, "heard"}, {node, "heard"});
    }

    void check_jammer(BlockId channel)
    {
        const Settings& settings = d_wiring.settings(channel);
        const Wiring::Reach input =
            d_wiring.upstream({channel, std::to_string(settings.protocol.nodes)});
        const auto jammer = d_wiring.find(input, BlockKind::jammer);
        if (jammer && d_wiring.settings(jammer->block).level == Level::loopback)
            expect({channel, "demand"}, {jammer->block, "demand"});
        const Wiring::Reach demand = d_wiring.downstream({channel, "demand"});
        for (const BlockId block : input.foreign)
            if (d_wiring.block(block).has_demand_port && !demand.holds(block))
                report_missing({channel, "demand"}, describe({block, "demand"}, "input"));

        if (settings.jammer.strategy != &strategies::none && !jammer &&
            !(input.ports.empty() && !input.foreign.empty() &&
              demand.holds(input.foreign.back())))
            d_findings.warnings.push_back(fmt::format(
                "the scenario has a {} jammer, but no jammer block feeds input {} of the "
                "loopback channel, so she is not played",
                strategy_names().of(settings.jammer.strategy), settings.protocol.nodes));
    }

    /// A source that misses its share would keep the series from ending.
    void check_message_list(const std::vector<BlockId>& nodes)
    {
        for (const BlockId source : d_wiring.blocks_of(BlockKind::message_source)) {
            const Settings& settings = d_wiring.settings(source);
            for (const BlockId node : nodes)
                if (settings.message.list &&
                    settings.protocol.superframes.turns_before(
                        settings.message.list->size(), index_of(node)) > 0)
                    expect({source, "message"}, {node, "message"});
        }
    }

    void check_monitors(BlockId channel, const std::vector<BlockId>& nodes)
    {
        std::set<BlockId> monitors;
        for (const BlockId node : nodes)
            for (const Port& port : d_wiring.downstream({node, "status"}).ports)
                monitors.insert(port.block);
        const Wiring::Reach stop = d_wiring.upstream({channel, "stop"});
        for (const Port& port : stop.ports)
            if (d_wiring.upstream({port.block, "status"}).ports.empty())
                monitors.insert(port.block);
        for (const BlockId monitor : monitors)
            for (const BlockId node : nodes)
                if (d_wiring.kind(monitor) == BlockKind::monitor &&
                    d_wiring.block(monitor).identity.node.value_or(index_of(node)) ==
                        index_of(node))
                    expect({node, "status"}, {monitor, "status"});

        const ProtocolSettings& protocol = d_wiring.settings(channel).protocol;
        if (protocol.superframes.is_series() && d_wiring.find(stop, BlockKind::monitor))
            d_findings.warnings.emplace_back(
                "`result` of the monitor goes to `stop` of the loopback channel, so the "
                "series ends after its first superframe; remove that wire");
        if (!protocol.algorithm->traits().halts && !protocol.has_slot_limit() &&
            stop.ports.empty())
            d_findings.warnings.emplace_back(
                "a flood never halts, so the flowgraph will not end; connect `result` of "
                "the monitor to `stop` of the loopback channel");
    }

    const Wiring& d_wiring;
    std::vector<std::string> d_names;
    WiringFindings d_findings;
};

} // namespace

WiringFindings check_wiring(const Wiring& wiring) { return WiringCheck(wiring).run(); }

} // namespace gr::epicast
