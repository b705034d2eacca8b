// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/command.h"
#include "results/result.h"
#include "results/series_summary.h"
#include "results/summary.h"
#include "sim/trials.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <string_view>

namespace gr::epicast
{

/// Writes to standard output and flushes. Throws device_error if that fails, unless the
/// terminal has hung up.
void print(std::string_view text);

/// One line on standard error.
void warn(const std::string& text);

/// Prints a run as JSON or for people, and gives the exit status that it calls for.
int print_result(const Result& result, bool as_json, bool per_node = false);

/// Does every step even if one throws, and then throws the first error. So a closed pipe
/// does not cost the files, nor a full disk the printed result.
void do_all(std::initializer_list<std::function<void()>> steps);

/// Becomes true at SIGINT, SIGTERM or SIGHUP, which `nohup` turns off. Until the first
/// call, and if repeated after a few seconds of being ignored, those signals end the
/// program as usual.
const std::atomic<bool>& stop_requested();

/// A line on standard error that is rewritten in place, and wiped at the end. It shows
/// nothing unless standard error is a terminal.
class Progress
{
public:
    Progress();
    ~Progress() { clear(); }
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// Cheap to call often: `line` is asked for a few times a second at most.
    void update(const std::function<std::string()>& line);
    void clear();
    /// Clears the line if standard output is about to be written over it.
    void make_way();

private:
    bool d_is_terminal;
    bool d_is_shown = false;
    std::chrono::steady_clock::time_point d_due;
};

/// Throws input_error if the first of several trials would never end.
void require_finite_series(const Settings& settings);

/// Prints the results of several trials as they come, and their statistics at the end.
class TrialPrinter
{
public:
    TrialPrinter(const Trials& trials, bool as_json, bool per_node)
        : d_trials(trials), d_as_json(as_json), d_per_node(per_node)
    {
    }

    void add(const Result& result);
    /// Gives the exit status.
    int finish(const Settings& settings);

private:
    Trials d_trials;
    bool d_as_json;
    bool d_per_node;
    bool d_all_succeeded = true;
    TrialStatistics d_statistics;
    Progress d_progress;
};

/// Prints the results of one run as they come: that of a single broadcast, or those of a
/// series with their sum.
class ResultPrinter
{
public:
    ResultPrinter(const Settings& settings, bool as_json, bool per_node)
        : d_series(settings), d_is_series(settings.protocol.superframes.is_series()),
          d_as_json(as_json), d_per_node(per_node)
    {
    }

    /// Sends the text for people there, and not to standard output.
    void divert_text(std::function<void(std::string_view)> write)
    {
        d_write_text = std::move(write);
    }
    void add(const Result& result);
    bool list_is_sent() const { return d_series.list_is_sent(); }
    /// Gives the exit status.
    int finish();

private:
    SeriesSummary d_series;
    bool d_is_series;
    bool d_as_json;
    bool d_per_node;
    std::function<void(std::string_view)> d_write_text = print;
    int d_status = exit_fault;
};

/// Moves GNU Radio's log off standard output, where results go.
void log_to_standard_error();

} // namespace gr::epicast
