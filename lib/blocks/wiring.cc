// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/wiring.h"

#include "text/words.h"

#include <algorithm>

namespace gr::epicast
{

bool Wiring::Reach::holds(BlockId block) const
{
    return std::count(foreign.begin(), foreign.end(), block) > 0 ||
           std::any_of(ports.begin(), ports.end(),
                       [&](const Port& port) { return port.block == block; });
}

Wiring::BlockId Wiring::add(Block block)
{
    d_blocks.push_back(std::move(block));
    d_from.emplace_back();
    d_to.emplace_back();
    return d_blocks.size() - 1;
}

void Wiring::connect(const Port& from, const Port& to)
{
    d_from.at(from.block).push_back({from.name, to});
    d_to.at(to.block).push_back({to.name, from});
}

std::vector<Wiring::BlockId> Wiring::blocks_of(BlockKind kind) const
{
    std::vector<BlockId> found;
    for (BlockId id = 0; id < size(); ++id)
        if (this->kind(id) == kind)
            found.push_back(id);
    return found;
}

std::vector<std::string> Wiring::outputs(BlockId id) const
{
    std::set<std::string> names;
    for (const Wire& wire : d_from.at(id))
        names.insert(wire.own_port);
    return {names.begin(), names.end()};
}

std::optional<Wiring::Port> Wiring::find(const Reach& reach, BlockKind kind) const
{
    for (const Port& port : reach.ports)
        if (this->kind(port.block) == kind)
            return port;
    return std::nullopt;
}

bool Wiring::reaches_indirectly(const Port& output, BlockKind kind) const
{
    return is_indirect(d_from, output, kind);
}

bool Wiring::is_fed_indirectly(const Port& input, BlockKind kind) const
{
    return is_indirect(d_to, input, kind);
}

std::string Wiring::foreign_names(const Reach& reach) const
{
    std::vector<std::string> names;
    names.reserve(reach.foreign.size());
    for (const BlockId id : reach.foreign)
        names.push_back(block(id).alias);
    return joined(names, ", ");
}

Wiring::Reach Wiring::follow(const Wires& wires, const Port& port) const
{
    Reach reach;
    const auto visit = [&](const Port& other) {
        if (kind(other.block) != BlockKind::foreign)
            reach.ports.push_back(other);
        else if (!reach.holds(other.block))
            reach.foreign.push_back(other.block);
    };
    for (const Wire& wire : wires.at(port.block))
        if (wire.own_port == port.name)
            visit(wire.other);
    for (std::size_t next = 0; next < reach.foreign.size();)
        for (const Wire& wire : wires[reach.foreign[next++]])
            visit(wire.other);
    return reach;
}

bool Wiring::is_indirect(const Wires& wires, const Port& port, BlockKind kind) const
{
    const Reach reach = follow(wires, port);
    const auto all =
        std::count_if(reach.ports.begin(), reach.ports.end(),
                      [&](const Port& end) { return this->kind(end.block) == kind; });
    return all > std::count_if(wires[port.block].begin(), wires[port.block].end(),
                               [&](const Wire& wire) {
                                   return wire.own_port == port.name &&
                                          this->kind(wire.other.block) == kind;
                               });
}

} // namespace gr::epicast
