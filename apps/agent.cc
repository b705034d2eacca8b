// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/installation.h"
#include "text/words.h"
#include "virtual_usrp/child_process.h"

#include <boost/algorithm/hex.hpp>
#include <gnuradio/epicast/errors.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <deque>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

namespace gr::epicast
{
namespace
{

using Json = nlohmann::ordered_json;

/// The controller sends a line at least twice a second.
constexpr int silence_limit_ms = 5000;
constexpr std::size_t max_request_bytes = std::size_t{256} << 20U;

void say(const Json& message)
{
    print(message.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n");
}

/// Reads the controller's lines on a thread of its own. When they stop it ends this
/// process, and with it the child, even if the main thread is blocked in writing to a
/// dead link.
class Requests
{
public:
    Requests()
    {
        std::thread([this] { read_until_silent(); }).detach();
    }

    std::deque<std::string> take()
    {
        const std::lock_guard lock(d_mutex);
        return std::exchange(d_lines, {});
    }

private:
    [[noreturn]] void read_until_silent()
    {
        std::string line;
        std::array<char, 65'536> part{};
        pollfd input{STDIN_FILENO, POLLIN, 0};
        ssize_t size = 0;
        while (line.size() < max_request_bytes && poll(&input, 1, silence_limit_ms) > 0 &&
               (size = read(STDIN_FILENO, part.data(), part.size())) > 0) {
            const std::lock_guard lock(d_mutex);
            for (const char letter : std::string_view(part.data(), size)) {
                if (letter != '\n')
                    line += letter;
                else if (!line.empty())
                    d_lines.push_back(std::exchange(line, ""));
            }
        }
        std::_Exit(exit_success);
    }

    std::mutex d_mutex;
    std::deque<std::string> d_lines;
};

/// One of this program's commands. Its files exist only in memory, and die with it.
class Job
{
public:
    explicit Job(const Json& request)
    {
        auto words = request.at("run").get<std::vector<std::string>>();
        const std::vector<std::string> allowed{"calibrate", "node", "jam", "rehearse"};
        if (words.empty() ||
            std::count(allowed.begin(), allowed.end(), words.front()) == 0)
            throw input_error("an agent runs only " + joined(allowed, ", "));
        const Json files = request.value("files", Json::object());
        for (const auto& [key, hex] : files.items()) {
            std::string content;
            boost::algorithm::unhex(hex.get<std::string>(), std::back_inserter(content));
            words.insert(words.end(),
                         {"--set", key + "=" + d_files.emplace_back(content).path()});
        }
        d_process.emplace(installation().program, words);
    }

    void interrupt() { d_process.value().signal(SIGTERM); }

    /// Passes on what it has printed. False once it has ended.
    bool relay()
    {
        ChildProcess& process = d_process.value();
        const std::optional<int> status = process.status();
        for (const std::string& line : process.new_messages())
            say({{"message", line}});
        for (const std::string& line : process.new_output())
            say({{"output", line}});
        if (status)
            say({{"status", *status}});
        return !status;
    }

private:
    std::list<MemoryFile> d_files;
    std::optional<ChildProcess> d_process;
};

int run_agent_command(const Arguments&)
{
    if (isatty(STDIN_FILENO) != 0)
        throw input_error(
            "`epicast sweep --testbed` starts the agent; it is not for use by hand");
    // Never destroyed, as its thread outlives this function.
    Requests& requests = *new Requests;
    say({{"format", 1}, {"kind", "agent"}, {"version", installation().version}});
    std::optional<Job> job;
    while (true) {
        for (const std::string& line : requests.take()) {
            const Json request = Json::parse(line, nullptr, false);
            if (request.contains("run"))
                job.emplace(request);
            else if (request.contains("stop") && job)
                job->interrupt();
            else if (request.contains("time"))
                say({{"time", std::chrono::duration<double>(
                                  std::chrono::system_clock::now().time_since_epoch())
                                  .count()}});
            else if (!request.is_object())
                throw input_error("the agent takes a JSON object on each line, not " +
                                  in_quotes(line));
        }
        if (job && !job->relay())
            job.reset();
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
}

Command agent_command()
{
    Command agent{"agent", Command::Group::hardware,
                  "run one radio for a sweep, which starts this itself"};
    agent.details = "Runs the commands that `epicast sweep` sends on standard input, as "
                    "lines of JSON, and passes on what they print. It ends, and they "
                    "with it, once that input has closed or been silent for 5 s.";
    agent.run = run_agent_command;
    return agent;
}

const Registration agent_registration(agent_command());

} // namespace

} // namespace gr::epicast
