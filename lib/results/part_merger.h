// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

#include <deque>

namespace gr::epicast
{

/// Merges the results that the nodes of a run on air give, superframe by superframe.
class PartMerger
{
public:
    explicit PartMerger(const Settings& settings);

    /// Each node's come in order.
    void add(Result part);
    /// No more will come from this node.
    void close(NodeId node) { d_nodes.at(node).is_closed = true; }

    /// The next superframe, once each node has given its part, passed it, or is closed.
    std::optional<Result> take();

private:
    struct Node {
        std::deque<Result> parts;
        bool is_closed = false;
    };

    Result d_blank;
    Superframes d_superframes;
    std::vector<Node> d_nodes;
    bool d_has_given = false;
};

} // namespace gr::epicast
