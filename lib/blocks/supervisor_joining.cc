// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/supervisor.h"

#include "blocks/message_block.h"

#include <algorithm>
#include <cctype>

namespace gr::epicast
{

namespace
{

/// Blocks start on threads of their own, in any order.
std::mutex joining_mutex;

} // namespace

void Supervisor::join(MessageBlock& block)
{
    const std::lock_guard lock(joining_mutex);
    if (!is_claimed(&block)) {
        std::set<std::shared_ptr<Supervisor>> met;
        Members found = explore(gr::cast_to_block_sptr(block.shared_from_this()), met);
        drop_old_messages(found);
        const auto supervisor =
            met.empty() ? std::make_shared<Supervisor>() : *met.begin();
        supervisor->adopt(supervisor, std::move(found));
        for (const auto& other : met) {
            if (other != supervisor) {
                supervisor->d_running += other->d_running;
                supervisor->adopt(supervisor, std::move(other->d_members));
            }
        }
    }
    ++block.d_supervisor->d_running;
}

bool Supervisor::is_claimed(const MessageBlock* block)
{
    return block != nullptr && block->d_supervisor && !block->d_supervisor->d_is_closed;
}

/// Stops at blocks that another has found, and notes their supervisors.
Supervisor::Members Supervisor::explore(const gr::block_sptr& first,
                                        std::set<std::shared_ptr<Supervisor>>& met)
{
    Members found;
    for (std::vector<gr::block_sptr> ahead{first}; !ahead.empty();) {
        const gr::block_sptr block = ahead.back();
        ahead.pop_back();
        if (const auto* ours = dynamic_cast<MessageBlock*>(block.get());
            is_claimed(ours)) {
            met.insert(ours->d_supervisor);
            continue;
        }
        const auto [entry, is_new] = found.emplace(block->unique_id(), Member{block});
        if (!is_new)
            continue;
        for (const scheduler::Connection& connection : scheduler::connections_of(block)) {
            ahead.push_back(connection.from == block ? connection.to : connection.from);
            if (connection.from == block)
                entry->second.wires.push_back({connection.from_port,
                                               connection.to->unique_id(),
                                               connection.to_port});
        }
    }
    return found;
}

/// Only from ports that these blocks feed, so that what a user has posted stays. So does
/// what waits for a foreign block that passes nothing on.
void Supervisor::drop_old_messages(const Members& members)
{
    const bool have_run =
        std::any_of(members.begin(), members.end(), [](const auto& entry) {
            const auto ours =
                std::dynamic_pointer_cast<MessageBlock>(entry.second.block.lock());
            return ours && ours->d_supervisor;
        });
    for (const auto& [id, member] : have_run ? members : Members()) {
        for (const scheduler::Connection& connection :
             scheduler::connections_of(member.block.lock())) {
            if (connection.is_stream)
                continue;
            const gr::block_sptr& to = connection.to;
            const auto onward = members.find(to->unique_id());
            const bool is_last = dynamic_cast<MessageBlock*>(to.get()) == nullptr &&
                                 onward != members.end() && onward->second.wires.empty();
            while (to->delete_head_nowait(scheduler::system_port())) {
            }
            while (!is_last && to->delete_head_nowait(pmt::mp(connection.to_port))) {
            }
        }
    }
}

void Supervisor::adopt(const std::shared_ptr<Supervisor>& self, Members members)
{
    for (const auto& [id, member] : members)
        if (const auto ours =
                std::dynamic_pointer_cast<MessageBlock>(member.block.lock()))
            ours->d_supervisor = self;
    d_members.merge(members);
}

void Supervisor::begin()
{
    std::call_once(d_begun, [this] {
        {
            const std::lock_guard lock(joining_mutex);
            d_is_closed = true;
        }
        describe_wiring();
        choose_watched();
        WiringFindings findings = check_wiring(d_wiring);
        {
            const std::lock_guard lock(d_mutex);
            d_findings = std::move(findings);
        }
        for (const std::string& warning : d_findings.warnings)
            d_logger.warn("{}", warning);
        if (!d_findings.faults.empty())
            end_run(d_findings.faults.front());
        else if (d_has_channel || !d_wiring.blocks_of(BlockKind::protocol).empty() ||
                 !d_wiring.blocks_of(BlockKind::network).empty())
            d_watchdog = std::thread([this] { watch(); });
    });
}

void Supervisor::leave()
{
    {
        const std::lock_guard lock(joining_mutex);
        d_is_closed = true;
        if (--d_running > 0)
            return;
    }
    {
        const std::lock_guard lock(d_mutex);
        d_is_over = true;
    }
    d_wake.notify_one();
    if (d_watchdog.joinable())
        d_watchdog.join();
}

void Supervisor::describe_wiring()
{
    for (auto& [id, member] : d_members) {
        const gr::block_sptr block = member.block.lock();
        const auto ours = std::dynamic_pointer_cast<MessageBlock>(block);
        Wiring::Block described;
        if (block)
            described = {block->alias(), ours ? ours->d_identity : BlockIdentity(),
                         block->has_msg_port(keys().demand)};
        member.id = d_wiring.add(std::move(described));
    }
    for (const auto& [id, member] : d_members)
        for (const Wire& wire : member.wires)
            d_wiring.connect({member.id, wire.from_port},
                             {d_members.at(wire.to).id, wire.to_port});
    d_has_channel = !d_wiring.blocks_of(BlockKind::channel).empty();
}

/// In virtual time: our blocks, what feeds them, and what takes their samples.
void Supervisor::choose_watched()
{
    if (!d_has_channel && d_wiring.blocks_of(BlockKind::network).empty())
        return;
    std::set<Wiring::BlockId> watched;
    for (const auto& [id, member] : d_members) {
        for (const Wire& wire : member.wires) {
            const Wiring::BlockId to = d_members.at(wire.to).id;
            const bool is_stream =
                std::isdigit(static_cast<unsigned char>(wire.from_port.at(0))) != 0;
            if (d_wiring.kind(to) != BlockKind::foreign) {
                const auto before = d_wiring.upstream({to, wire.to_port}).foreign;
                watched.insert(before.begin(), before.end());
            } else if (is_stream && d_wiring.kind(member.id) != BlockKind::foreign) {
                const auto after =
                    d_wiring.downstream({member.id, wire.from_port}).foreign;
                watched.insert(after.begin(), after.end());
            }
        }
    }
    for (auto& [id, member] : d_members)
        member.is_watched = d_wiring.kind(member.id) != BlockKind::foreign ||
                            watched.count(member.id) != 0;
}

} // namespace gr::epicast
