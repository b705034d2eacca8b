// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_protocol_keys(Keys& keys, Settings& settings)
{
    auto& protocol = settings.protocol;
    keys.integer("network.nodes", protocol.nodes, 2, max_nodes,
                 "n, the source included.");
    keys.integer(
        "network.channels", protocol.channels, 1, 1ULL << 32U,
        "C, which selects the (C) variant. Unset: as many as the algorithm wants, "
        "and on IQ at most radio.channels.");
    keys.choice(
        "protocol.algorithm", protocol.algorithm, algorithm_names(),
        "MultiCastCore, MultiCast, MultiCastAdv, or the plain epidemic as a baseline.");
    keys.choice("protocol.profile", protocol.profile, profile_names,
                "Which set of constants to use.");
    keys.number("protocol.a", protocol.a, Range::above(0, 1e9),
                "Scales the steps of Core and MultiCast. Unset: the profile's.");
    keys.number("protocol.b", protocol.b, Range::above(0, 1e9),
                "Scales the steps of Adv. Unset: the profile's.");
    keys.number("protocol.alpha", protocol.alpha, Range::above(0, 0.25),
                "Adv's exponent. Unset: the profile's.");
    keys.integer(
        "protocol.first_iteration", protocol.first_iteration, 1, 30,
        "MultiCast's first iteration, or Adv's first epoch. Unset: the profile's.");
    keys.integer("protocol.budget_bound", protocol.budget_bound, 0, max_plan_slots,
                 "The T that Core is told. Unset: the jammer's budget.")
        .can_be_unset = true;
    keys.integer(
            "protocol.lookahead", protocol.lookahead, 0, 1'000'000,
            "L: the slots between hearing the message and first relaying it, and idle "
            "after each step. Unset: 0, and above 0 on air.")
        .can_be_unset = true;
    keys.integer("protocol.max_slots", protocol.max_slots, 1, max_plan_slots,
                 "Ends a run that has not halted by then.");

    keys.text("message.text", settings.message.text,
              "What node 0 broadcasts: up to 256 bytes.");
    keys.path("message.file", settings.message.file,
              "A file whose bytes are the message, in place of message.text.");
}

} // namespace gr::epicast
