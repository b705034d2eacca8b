// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/result.h"

#include "phy/layout.h"

#include <sodium.h>

#include <algorithm>

namespace gr::epicast
{

Result make_result(const Settings& settings, RunResult run)
{
    Result result{values_in_force(settings),
                  settings.level,
                  "exact",
                  settings.trial,
                  settings.seed,
                  std::move(run)};
    if (settings.level != Level::slots) {
        result.engine = settings.level == Level::air ? "usrp" : "loopback";
        result.iq.emplace().slot_seconds = Layout(settings.radio).slot_seconds();
    }
    return result;
}

Totals totals_of(const RunResult& run)
{
    Totals totals;
    long double cost = 0;
    for (const auto& node : run.nodes) {
        totals.informed += node.informed_at.has_value();
        totals.halted += node.halted_at.has_value();
        totals.last_informed_slot = std::max(totals.last_informed_slot, node.informed_at);
        totals.max_node_cost = std::max(totals.max_node_cost, node.cost());
        cost += node.cost();
    }
    totals.mean_node_cost = cost / std::max<std::size_t>(run.nodes.size(), 1);
    return totals;
}

const char* outcome_name(Outcome outcome)
{
    constexpr std::array names = {"success", "uninformed_halt", "slot_limit",
                                  "interrupted"};
    return names.at(static_cast<std::size_t>(outcome));
}

std::string sha256_hex(const Bytes& bytes)
{
    std::array<unsigned char, crypto_hash_sha256_BYTES> hash;
    crypto_hash_sha256(hash.data(), bytes.data(), bytes.size());
    std::array<char, 2 * sizeof hash + 1> hex;
    return sodium_bin2hex(hex.data(), hex.size(), hash.data(), hash.size());
}

} // namespace gr::epicast
