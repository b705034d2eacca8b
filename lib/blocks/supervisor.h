// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/scheduler.h"
#include "blocks/stall_detector.h"
#include "blocks/wiring_check.h"

#include <atomic>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

namespace gr::epicast
{

class MessageBlock;

/// Looks after one run of a group of connected blocks: it checks their wiring at the
/// start, watches for a stall, and ends them all after a fault.
class Supervisor
{
public:
    /// From start(): gives `block`, and all that it leads to, one supervisor. If they
    /// have run before, what that run left in their message queues is dropped.
    static void join(MessageBlock& block);
    /// From a block's thread, once all have started. The first call does the work.
    void begin();
    /// From stop().
    void leave();

    // These need begin().
    const Wiring& wiring() const { return d_wiring; }
    Wiring::BlockId id_of(const gr::block& block) const
    {
        return d_members.at(block.unique_id()).id;
    }
    std::vector<std::string> warnings() const;
    /// Empty if there is none.
    std::string fault() const;
    bool is_ending() const { return d_is_ending; }
    /// How often the blocks have been asked to push on held samples.
    unsigned flushes() const { return d_flushes; }

    /// Ends every block. The first `cause` is logged, and goes into the result.
    void end_run(const std::string& cause);

private:
    struct Wire {
        std::string from_port;
        long to = 0;
        std::string to_port;
    };
    struct Member {
        std::weak_ptr<gr::block> block;
        std::vector<Wire> wires; ///< from its outputs
        Wiring::BlockId id = 0;
        bool is_watched = false; ///< the network may wait for it
    };
    using Members = std::map<long, Member>; ///< by GNU Radio's id

    static bool is_claimed(const MessageBlock* block);
    static Members explore(const gr::block_sptr& first,
                           std::set<std::shared_ptr<Supervisor>>& met);
    static void drop_old_messages(const Members& members);
    void adopt(const std::shared_ptr<Supervisor>& self, Members members);
    void describe_wiring();
    void choose_watched();
    void watch();
    void look(StallDetector& detector, std::set<std::string>& said);
    Wait root_wait() const;
    void wake_blocks() const;

    Members d_members;
    Wiring d_wiring;
    WiringFindings d_findings;
    bool d_has_channel = false;
    bool d_is_closed = false; ///< no more blocks may join
    unsigned d_running = 0;
    std::once_flag d_begun;
    std::atomic<bool> d_is_ending = false;
    std::atomic<unsigned> d_flushes = 0;
    gr::logger d_logger{"epicast"};

    mutable std::mutex d_mutex;
    std::condition_variable d_wake;
    std::string d_fault;
    bool d_is_over = false;
    std::thread d_watchdog;
};

} // namespace gr::epicast
