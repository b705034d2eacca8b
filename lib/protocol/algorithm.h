// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/settings.h"
#include "protocol/step.h"

namespace gr::epicast
{

enum class Action : std::uint8_t {
    listen = 0,
    send_message = 1,
    send_beacon = 2,
    idle = 3
};

/// All that a node carries from one step to the next.
struct NodeStatus {
    bool informed = false;
    bool helper = false;
    bool halted = false;
    bool confirmed = false; ///< it halted with evidence that every node is informed
    /// The algorithm's own, which it names in its file.
    std::array<std::uint64_t, 3> variables{};
    unsigned fragments = 1; ///< k of the message, once it has heard any of it

    bool operator==(const NodeStatus& other) const
    {
        return informed == other.informed && helper == other.helper &&
               halted == other.halted && confirmed == other.confirmed &&
               fragments == other.fragments && variables == other.variables;
    }
};

/// Places an algorithm's steps one after the other. With C channels, a round of ⌈W/C⌉
/// slots stands for one slot, as in the paper's Figure 5. The lookahead's idle slots
/// follow each step.
struct StepList {
    const ProtocolSettings& settings;
    std::vector<Step> steps;

    /// False if the step does not fit the slot counter, which ends the list.
    bool append(Step step);
};

/// One algorithm's pseudocode. It has no state, and NodeState runs it for each node.
class Algorithm
{
public:
    struct Traits {
        const char* variant; ///< its name in results, less any "(C)"
        /// The windowed and the statistical engine model its rules. Otherwise it runs on
        /// the reference engine and on IQ.
        bool has_fast_engines = false;
        bool repeats = false; ///< it has one step, which is played over and over
        bool halts = true;    ///< if not, a run ends once all are informed
        /// It does not know n, so it tries ever more channels and halts through helpers.
        bool has_helpers = false;
        /// It halts on the messages that it has counted, and never without the message.
        bool confirms = false;
    };

    virtual ~Algorithm() = default;

    virtual Traits traits() const = 0;
    /// Gives the profile's value to each constant that it uses and that is unset.
    virtual void apply_profile(ProtocolSettings&) const {}
    /// The outer loops: appends steps for as long as they fit.
    virtual void add_steps(const ProtocolSettings& settings, StepList& steps) const = 0;
    /// What a node does in a round in which its coin came up 1 or 2.
    virtual Action slot_rule(const Step& step, bool informed, unsigned coin) const = 0;
    /// What it makes of a listen, besides counting it.
    virtual void
    feedback_rule(NodeStatus& node, const Step& step, Heard feedback) const = 0;
    virtual void end_of_step_rule(NodeStatus& node,
                                  ThresholdTests tests,
                                  const Step& step,
                                  const ProtocolSettings& settings) const = 0;

    /// Whether a node that has not halted, and has just had that rule, knows that all are
    /// informed.
    virtual bool has_evidence(const NodeStatus&, const ProtocolSettings&) const
    {
        return false;
    }
};

/// The n/2 of the pseudocode, rounded up.
inline Channel half_of(NodeId nodes) { return (Channel{nodes} + 1) / 2; }

} // namespace gr::epicast
