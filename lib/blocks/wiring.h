// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

#include <memory>

namespace gr::epicast
{

/// Which of our blocks it is. A `foreign` one may do anything with what it gets.
enum class BlockKind {
    foreign,
    message_source,
    protocol,
    framer,
    transmitter,
    receiver,
    detector,
    deframer,
    channel,
    jammer,
    monitor,
    network
};

struct BlockIdentity {
    BlockKind kind = BlockKind::foreign;
    std::shared_ptr<const Settings> settings;
    std::optional<NodeId> node; ///< a protocol's own, or the one that a monitor watches
};

/// The part of a flowgraph that our blocks are in, as plain data.
class Wiring
{
public:
    using BlockId = std::size_t;

    struct Block {
        std::string alias;
        BlockIdentity identity;
        bool has_demand_port = false;
    };
    /// A stream port's name is its number.
    struct Port {
        BlockId block = 0;
        std::string name;
    };
    /// What a port is joined to, directly or through foreign blocks.
    struct Reach {
        std::vector<Port> ports;      ///< of our blocks
        std::vector<BlockId> foreign; ///< on the way, or at a dead end

        bool holds(BlockId block) const;
    };

    BlockId add(Block block);
    void connect(const Port& from, const Port& to);

    std::size_t size() const { return d_blocks.size(); }
    const Block& block(BlockId id) const { return d_blocks.at(id); }
    BlockKind kind(BlockId id) const { return block(id).identity.kind; }
    const Settings& settings(BlockId id) const { return *block(id).identity.settings; }
    std::vector<BlockId> blocks_of(BlockKind kind) const;
    /// The names of its outputs that are connected.
    std::vector<std::string> outputs(BlockId id) const;

    Reach downstream(const Port& output) const { return follow(d_from, output); }
    Reach upstream(const Port& input) const { return follow(d_to, input); }
    /// The first of those ports that belongs to a block of this kind.
    std::optional<Port> find(const Reach& reach, BlockKind kind) const;

    /// Whether an output reaches a block of this kind only through foreign blocks, which
    /// may hold samples back.
    bool reaches_indirectly(const Port& output, BlockKind kind) const;
    /// The same for an input.
    bool is_fed_indirectly(const Port& input, BlockKind kind) const;

    /// The aliases of the foreign blocks, for a message.
    std::string foreign_names(const Reach& reach) const;

private:
    struct Wire {
        std::string own_port;
        Port other;
    };
    using Wires = std::vector<std::vector<Wire>>; ///< by block

    Reach follow(const Wires& wires, const Port& port) const;
    bool is_indirect(const Wires& wires, const Port& port, BlockKind kind) const;

    std::vector<Block> d_blocks;
    Wires d_from;
    Wires d_to;
};

} // namespace gr::epicast
