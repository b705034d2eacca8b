// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/console.h"

#include "cli/command.h"
#include "results/json.h"
#include "results/summary.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <gnuradio/logger.h>
#include <gnuradio/prefs.h>
#include <spdlog/sinks/dist_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <utility>

namespace gr::epicast
{
namespace
{

constexpr std::chrono::milliseconds redraw_interval(200);

std::atomic<bool> stop_flag{false};
std::atomic<bool> has_hung_up{false};
std::atomic<std::time_t> first_signal_at{0};

// Tools such as `timeout` signal twice at once, so only a later repeat insists.
extern "C" void on_stop_signal(int number)
{
    if (number == SIGHUP) { // a shell and its terminal may each send one
        std::signal(SIGPIPE, SIG_IGN);
        has_hung_up = stop_flag = true;
        return;
    }
    constexpr std::time_t patience_s = 3;
    const auto now = std::time(nullptr);
    std::time_t first = 0;
    if (!first_signal_at.compare_exchange_strong(first, now) &&
        now - first >= patience_s) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
    stop_flag = true;
}

} // namespace

void print(std::string_view text)
{
    const bool written =
        std::fwrite(text.data(), 1, text.size(), stdout) == text.size() &&
        std::fflush(stdout) == 0;
    if (!written && !has_hung_up)
        throw device_error(std::string("cannot write to standard output: ") +
                           std::strerror(errno));
}

void warn(const std::string& text)
{
    std::fprintf(stderr, "epicast: warning: %s\n", text.c_str());
}

int print_result(const Result& result, bool as_json, bool per_node)
{
    print(as_json ? result_json(result, per_node) + "\n"
                  : summary_text(result, per_node));
    return result.run.outcome == Outcome::success ? exit_success : exit_broadcast_failed;
}

void do_all(std::initializer_list<std::function<void()>> steps)
{
    std::exception_ptr first;
    for (const auto& step : steps) {
        try {
            step();
        } catch (...) {
            first = first ? first : std::current_exception();
        }
    }
    if (first)
        std::rethrow_exception(first);
}

const std::atomic<bool>& stop_requested()
{
    [[maybe_unused]] static const bool is_watching = [] {
        std::signal(SIGINT, on_stop_signal);
        std::signal(SIGTERM, on_stop_signal);
        if (std::signal(SIGHUP, on_stop_signal) == SIG_IGN)
            std::signal(SIGHUP, SIG_IGN);
        return true;
    }();
    return stop_flag;
}

Progress::Progress()
    : d_is_terminal(isatty(STDERR_FILENO) != 0),
      d_due(std::chrono::steady_clock::now() + redraw_interval)
{
}

void Progress::update(const std::function<std::string()>& line)
{
    if (!d_is_terminal || std::chrono::steady_clock::now() < d_due)
        return;
    std::fprintf(stderr, "\r%.79s\x1b[K", line().c_str());
    d_is_shown = true;
    d_due = std::chrono::steady_clock::now() + redraw_interval;
}

void Progress::make_way()
{
    if (d_is_shown && isatty(STDOUT_FILENO) != 0)
        clear();
}

void Progress::clear()
{
    if (std::exchange(d_is_shown, false))
        std::fputs("\r\x1b[K", stderr);
}

void require_finite_series(const Settings& settings)
{
    if (settings.protocol.superframes.count == 0 && !settings.message.ends_with_list)
        throw input_error(
            "an endless series leaves no time for more --trials; set superframe.count");
}

void TrialPrinter::add(const Result& result)
{
    d_all_succeeded = d_all_succeeded && result.run.outcome == Outcome::success;
    if (!d_as_json)
        d_statistics.add(result.run);
    if (d_as_json || d_per_node) {
        d_progress.make_way();
        print_result(result, d_as_json, d_per_node);
    }
    d_progress.update([&] {
        return "trial " + with_commas(result.trial - d_trials.first + 1) + " of " +
               with_commas(d_trials.count);
    });
}

int TrialPrinter::finish(const Settings& settings)
{
    d_progress.clear();
    if (!d_as_json)
        print(d_statistics.text(values_in_force(settings)));
    return d_all_succeeded ? exit_success : exit_broadcast_failed;
}

void ResultPrinter::add(const Result& result)
{
    if (!d_is_series) {
        d_status = print_result(result, d_as_json, d_per_node);
        return;
    }
    const std::string line = d_series.add(result);
    if (d_as_json)
        print(result_json(result, d_per_node) + "\n");
    else
        d_write_text(line);
}

int ResultPrinter::finish()
{
    if (!d_is_series)
        return d_status;
    if (!d_as_json)
        d_write_text(d_series.text());
    return d_series.succeeded() ? exit_success : exit_broadcast_failed;
}

// The log is set up before main(), so its preference can no longer be changed.
void log_to_standard_error()
{
    if (gr::prefs::singleton()->get_string("LOG", "log_file", "") != "stdout")
        return;
    const auto backend = std::static_pointer_cast<spdlog::sinks::dist_sink_mt>(
        gr::logging::singleton().default_backend());
    backend->set_sinks({std::make_shared<spdlog::sinks::stderr_color_sink_st>()});
}

} // namespace gr::epicast
