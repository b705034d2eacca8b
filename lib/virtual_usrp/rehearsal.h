// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/part_merger.h"
#include "results/result.h"
#include "virtual_usrp/child_process.h"
#include "virtual_usrp/virtual_air.h"

#include <deque>
#include <filesystem>
#include <functional>
#include <list>

namespace gr::epicast
{

/// A whole run on the virtual air: this process is the air, and each node and the jammer
/// is a process of its own, started as a user would start it.
class Rehearsal
{
public:
    /// `faults` are device arguments, each for every node, or for one radio as in
    /// "2:late=0.1". Throws input_error for one that is wrong.
    Rehearsal(const Settings& settings,
              Pacing pacing,
              const std::vector<std::string>& faults);

    /// Runs the air for a moment, and passes on what the processes have to say. False
    /// once they have all ended. Throws input_error if one of them refuses its settings.
    bool step(const std::function<void(const std::string&)>& relay);
    /// Asks them all to end, as Ctrl-C would.
    void interrupt();

    /// Negative before slot 0.
    double air_seconds() const;
    /// Those that are ready: of each superframe that all nodes and the jammer have ended,
    /// or of a single broadcast once every process has.
    std::vector<Result> take_results();
    /// Whether any process ended with a device fault.
    bool faulted() const { return d_faulted; }

private:
    struct Radio {
        std::size_t position;
        ChildProcess process;
        std::optional<double> ended; ///< at this many air_seconds()
        bool has_failed = false;
        bool has_finished = false; ///< by itself, with nothing left to do

        Radio(std::size_t at, const std::vector<std::string>& arguments)
            : position(at),
              process(std::filesystem::read_symlink("/proc/self/exe"), arguments)
        {
        }
    };

    std::vector<std::string> command_for(std::size_t position, const std::string& faults);
    void poll_process(Radio& radio, const std::function<void(const std::string&)>& relay);
    bool awaits_jammer(const Result& result) const;
    void add_jamming(Result& result);
    std::uint64_t spent_in(const Result& result, const JamReport* report) const;
    void add_timing(Result& result);
    bool is_jammer(std::size_t position) const;

    VirtualAir d_air;
    Settings d_settings;
    MemoryFile d_key;
    MemoryFile d_message;
    PartMerger d_merger;
    std::deque<Result> d_merged;  ///< and waiting for the jammer's report
    RadioCounts d_jammer_counted; ///< in earlier results
    std::map<std::uint64_t, JamReport> d_jammer_reports; ///< by superframe
    std::list<Radio> d_radios;
    std::optional<Wall::time_point> d_kill_at;
    bool d_faulted = false;
};

} // namespace gr::epicast
