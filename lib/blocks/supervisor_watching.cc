// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/supervisor.h"

#include "blocks/message_block.h"

namespace gr::epicast
{

std::vector<std::string> Supervisor::warnings() const
{
    const std::lock_guard lock(d_mutex);
    return d_findings.warnings;
}

std::string Supervisor::fault() const
{
    const std::lock_guard lock(d_mutex);
    return d_fault;
}

void Supervisor::end_run(const std::string& cause)
{
    {
        const std::lock_guard lock(d_mutex);
        if (d_is_ending)
            return;
        d_fault = cause;
        d_is_ending = true;
    }
    if (!cause.empty())
        d_logger.error("{}", cause);
    wake_blocks();
    // Other foreign blocks end with their neighbours, but a source that is idle would
    // not.
    for (const auto& [id, member] : d_members)
        if (const gr::block_sptr block = member.block.lock();
            block && member.is_watched &&
            d_wiring.kind(member.id) == BlockKind::foreign &&
            block->output_signature()->max_streams() != 0 &&
            !scheduler::has_ended(*block))
            block->_post(scheduler::system_port(), scheduler::done_message());
}

void Supervisor::watch()
{
    StallDetector detector;
    std::set<std::string> said;
    std::unique_lock lock(d_mutex);
    while (!d_wake.wait_for(lock, StallDetector::period, [this] { return d_is_over; })) {
        lock.unlock();
        look(detector, said);
        lock.lock();
    }
}

void Supervisor::look(StallDetector& detector, std::set<std::string>& said)
{
    std::uint64_t samples = 0, messages = 0;
    std::string busy;
    for (const auto& [id, member] : d_members) {
        const gr::block_sptr block = member.block.lock();
        if (!block || !member.is_watched)
            continue;
        const auto* ours = dynamic_cast<MessageBlock*>(block.get());
        samples += scheduler::items_moved(*block);
        messages += ours != nullptr ? ours->d_steps.load() : 0;
        const bool has_ended =
            ours != nullptr ? !ours->d_is_running : scheduler::has_ended(*block);
        if (!has_ended && !scheduler::answers_probe(*block))
            busy = block->alias();
    }

    const Wait wait = root_wait();
    const auto tell = [&](const std::string& text) {
        if (said.insert(text).second)
            d_logger.warn("{}", text);
    };
    switch (detector.tick(samples, messages, busy.empty(), wait.kind)) {
    case StallDetector::Action::none:
        break;
    case StallDetector::Action::tell_wait:
        tell(wait.text);
        break;
    case StallDetector::Action::tell_busy:
        tell("the network waits for " + busy +
             ", which has not returned to the scheduler");
        break;
    case StallDetector::Action::flush:
        ++d_flushes;
        if (d_has_channel)
            wake_blocks();
        break;
    case StallDetector::Action::end:
        if (d_has_channel)
            end_run(wait.text.empty()
                        ? ""
                        : "the network cannot go on: " +
                              (d_findings.doubts.empty() ? wait.text
                                                         : d_findings.doubts.front()));
    }
}

/// A wait for the outside explains all others, and the channel's those of the other
/// blocks.
Wait Supervisor::root_wait() const
{
    Wait chosen;
    for (const auto& [id, member] : d_members) {
        const auto ours = std::dynamic_pointer_cast<MessageBlock>(member.block.lock());
        Wait wait = ours && ours->d_is_running ? ours->waits_for() : Wait();
        if (wait.kind == Wait::Kind::outside)
            return wait;
        if (wait.kind == Wait::Kind::network &&
            (chosen.text.empty() || d_wiring.kind(member.id) == BlockKind::channel))
            chosen = std::move(wait);
    }
    return chosen;
}

void Supervisor::wake_blocks() const
{
    for (const auto& [id, member] : d_members)
        if (const auto ours =
                std::dynamic_pointer_cast<MessageBlock>(member.block.lock()))
            ours->wake();
}

} // namespace gr::epicast
