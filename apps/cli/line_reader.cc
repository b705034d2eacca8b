// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/line_reader.h"

#include "phy/erasure_code.h"
#include "scenario/messages.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

namespace gr::epicast
{

LineReader::LineReader(const Settings& settings,
                       std::function<void(const std::string&)> warn)
    : d_settings(settings), d_warn(std::move(warn))
{
    // A job in the background would otherwise be stopped for reading its terminal.
    std::signal(SIGTTIN, SIG_IGN);
}

std::optional<Bytes> LineReader::next()
{
    // A writer that never stops must not keep this thread.
    for (unsigned turn = 0; turn < 1000; ++turn) {
        const std::size_t end = d_pending.find('\n');
        if (end != std::string::npos) {
            const std::string line = d_pending.substr(0, end);
            d_pending.erase(0, end + 1);
            if (auto message = checked(line))
                return message;
        } else if (d_pending.size() > 2 * max_message_bytes) {
            d_skipped += std::exchange(d_pending, "").size();
        } else if (!read_more()) {
            break;
        }
    }
    return std::nullopt;
}

bool LineReader::read_more()
{
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (d_has_ended || poll(&input, 1, 0) <= 0)
        return false;
    std::array<char, 4096> part{};
    const ssize_t size = read(STDIN_FILENO, part.data(), part.size());
    if (size < 0 && (errno == EIO || errno == EINTR || errno == EAGAIN))
        return false;
    d_has_ended = size <= 0;
    try {
        d_pending += d_decoder.decode(std::string(part.data(), d_has_ended ? 0 : size));
        if (d_has_ended)
            d_pending += '\n';
    } catch (const input_error& error) {
        d_warn(fmt::format("nothing from line {} on is sent: {}", d_lines + 1,
                           error.what()));
        d_has_ended = true;
    }
    return true;
}

std::optional<Bytes> LineReader::checked(const std::string& line)
{
    ++d_lines;
    try {
        check_message_length(d_settings, line.size() + std::exchange(d_skipped, 0));
    } catch (const input_error& error) {
        d_warn("line " + std::to_string(d_lines) + " is not sent: " + error.what());
        return std::nullopt;
    }
    return line.empty() ? std::nullopt : std::optional(Bytes(line.begin(), line.end()));
}

} // namespace gr::epicast
