// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/wiring_check.h"

#include "phy/layout.h"
#include "scenario/values.h"
#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{

namespace
{

constexpr std::size_t max_keys_named = 4;

/// Blocks that exchange samples or symbols must agree on when a slot is, and how long.
bool can_work_together(const Wiring& wiring,
                       Wiring::BlockId first,
                       Wiring::BlockId second)
{
    for (const BlockKind kind : {wiring.kind(first), wiring.kind(second)})
        if (kind == BlockKind::monitor || kind == BlockKind::message_source)
            return true;
    const Settings &one = wiring.settings(first), &other = wiring.settings(second);
    const Layout a(one.radio), b(other.radio);
    return a.sample_rate() == b.sample_rate() && a.slot_samples() == b.slot_samples() &&
           one.usrp.start_time == other.usrp.start_time;
}

std::string difference_list(const std::vector<Difference>& all)
{
    const auto shown = [](const std::string& text) {
        return text.empty()                          ? "unset"
               : text.find(' ') != std::string::npos ? in_quotes(text)
                                                     : text;
    };
    std::vector<std::string> named;
    for (std::size_t k = 0; k < std::min(all.size(), max_keys_named); ++k)
        named.push_back(fmt::format("{} ({} and {})", all[k].key, shown(all[k].first),
                                    shown(all[k].second)));
    return joined(named, ", ") +
           (all.size() > named.size()
                ? fmt::format(" and {} more", all.size() - named.size())
                : "");
}

} // namespace

void check_scenarios(const Wiring& wiring,
                     const std::vector<std::string>& names,
                     WiringFindings& findings)
{
    using Pair = std::pair<const Settings*, const Settings*>;
    std::set<std::pair<Pair, bool>> compared;
    std::set<std::string> said;
    const auto compare = [&](Wiring::BlockId from, Wiring::BlockId to) {
        const Settings *one = &wiring.settings(from), *other = &wiring.settings(to);
        if (one == other)
            return;
        const bool is_fault = !can_work_together(wiring, from, to);
        if (!compared.emplace(std::minmax(one, other), is_fault).second)
            return;
        const std::string keys = difference_list(differences(*one, *other));
        if (keys.empty() || (!is_fault && said.count(keys) != 0))
            return;
        said.insert({keys, difference_list(differences(*other, *one))});
        const std::string text =
            fmt::format("{} and {} are made from scenarios that differ in {}",
                        names[from], names[to], keys);
        if (is_fault)
            findings.faults.insert(
                findings.faults.begin(),
                text + ", so their slots do not match; give both the same scenario");
        else
            findings.warnings.push_back(text);
    };
    // Nodes first, as theirs are the names that a user knows.
    std::vector<Wiring::BlockId> order = wiring.blocks_of(BlockKind::protocol);
    for (Wiring::BlockId id = 0; id < wiring.size(); ++id)
        if (wiring.kind(id) != BlockKind::foreign &&
            wiring.kind(id) != BlockKind::protocol)
            order.push_back(id);
    for (const Wiring::BlockId from : order)
        for (const std::string& output : wiring.outputs(from))
            for (const Wiring::Port& to : wiring.downstream({from, output}).ports)
                if (to.name != "message" && to.name != "stop" && to.name != "faults")
                    compare(from, to.block);
}

} // namespace gr::epicast
