// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/messages.h"

#include "phy/erasure_code.h"
#include "protocol/algorithm.h"
#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace gr::epicast
{
namespace
{

constexpr const char* default_message = "Hello from node 0";
constexpr std::size_t max_listed_messages = 100'000;
/// The capacity at which long messages take least time on air.
constexpr std::size_t fragment_bytes = 64;

Bytes bytes_of(std::string_view text) { return {text.begin(), text.end()}; }

bool takes_fragments(const Settings& settings)
{
    return settings.protocol.algorithm->traits().confirms;
}

void check_list_length(std::size_t messages)
{
    if (messages > max_listed_messages)
        throw input_error("it has more than the limit of " +
                          with_commas(max_listed_messages) + " messages");
}

/// In the order of their names, with shorter ones first, so that 9 comes before 10.
std::vector<Bytes> read_folder(const std::string& folder)
{
    std::vector<std::pair<std::size_t, std::string>> paths;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        if (!starts_with(entry.path().filename().string(), "."))
            paths.emplace_back(entry.path().string().size(), entry.path());
        check_list_length(paths.size());
    }
    if (error)
        throw input_error("cannot read " + folder + ": " + error.message());
    std::sort(paths.begin(), paths.end());
    std::vector<Bytes> messages;
    for (const auto& [length, path] : paths) {
        messages.push_back(bytes_of(read_bytes(path, max_message_bytes)));
        if (messages.back().empty())
            throw input_error(path + " is empty, and an empty message stands for none");
    }
    return messages;
}

std::vector<Bytes> read_lines(const std::string& path)
{
    const std::string text = read_text(path, 64 * mebibyte);
    std::vector<Bytes> messages;
    std::size_t number = 1;
    for (std::string_view rest = text; !rest.empty(); ++number) {
        const std::string_view line = take_line(rest);
        if (line.size() > max_message_bytes)
            throw input_error(fmt::format("{} has {} bytes, and the limit is {}",
                                          location(path, number), line.size(),
                                          max_message_bytes));
        if (!line.empty())
            messages.push_back(bytes_of(line));
        check_list_length(messages.size());
    }
    return messages;
}

/// Returns the length of the longest.
std::size_t read_list(Settings& settings)
{
    MessageSettings& message = settings.message;
    if (settings.is_given("message.text") || !message.file.empty())
        settings.warnings.emplace_back(
            "message.list is sent, and not message.text or message.file");
    std::error_code ignored;
    auto list = located_at("message.list", [&] {
        auto read = std::filesystem::is_directory(message.list_file, ignored)
                        ? read_folder(message.list_file)
                        : read_lines(message.list_file);
        if (read.empty())
            throw input_error(message.list_file + " holds no message");
        return read;
    });
    std::size_t longest = 0;
    for (const Bytes& each : list)
        longest = std::max(longest, each.size());
    if (!settings.is_given("message.queue_length"))
        message.queue_length = std::max(message.queue_length, list.size());
    message.bytes = list.front();
    message.list = std::make_shared<std::vector<Bytes>>(std::move(list));
    return longest;
}

std::size_t read_message(Settings& settings)
{
    MessageSettings& message = settings.message;
    if (!settings.is_given("message.text") && message.file.empty())
        message.text = default_message;
    message.bytes =
        bytes_of(message.file.empty()
                     ? message.text
                     : located_at("message.file is too long or cannot be read", [&] {
                           return read_bytes(message.file, max_message_bytes);
                       }));
    if (message.bytes.empty() && !settings.protocol.superframes.is_series())
        settings.warnings.emplace_back("the message is empty");
    return message.bytes.size();
}

void size_frames(Settings& settings, std::size_t longest)
{
    RadioSettings& radio = settings.radio;
    const bool is_stated = settings.is_given("radio.message_bytes");
    const std::size_t wanted =
        is_stated ? radio.message_bytes : std::min(longest, max_message_bytes);
    // Relays on air never see the message's size before they must know the slot's.
    const bool may_grow =
        settings.level != Level::air || is_stated || takes_fragments(settings);
    if (!settings.is_given("radio.payload_bytes") && may_grow) {
        const bool is_long = takes_fragments(settings) &&
                             wanted > (is_stated ? fragment_bytes : max_payload_bytes);
        while (radio.payload_bytes <
               (is_long ? fragment_bytes : std::min(wanted, max_payload_bytes)))
            radio.payload_bytes *= 2;
    }

    const unsigned fragments = fragments_needed(wanted, radio.payload_bytes);
    if (is_stated && fragments > 1 && !takes_fragments(settings))
        throw input_error(
            fmt::format("radio.message_bytes is {}, over a frame's capacity of {}, and "
                        "only --algorithm confirmed sends a message in fragments",
                        wanted, radio.payload_bytes));
    if (takes_fragments(settings) && fragments > fragment_limit)
        throw input_error(fmt::format("a message of {} bytes would take {} fragments, "
                                      "and the limit is {}; raise radio.payload_bytes",
                                      wanted, fragments, fragment_limit));
    settings.protocol.max_fragments = takes_fragments(settings) ? fragments : 1;
    if (!is_stated)
        radio.message_bytes = std::min(
            settings.protocol.max_fragments * radio.payload_bytes, max_message_bytes);
}

} // namespace

void complete_messages(Settings& settings)
{
    const bool has_list =
        !settings.message.list_file.empty() && settings.level != Level::slots;
    const std::size_t longest = has_list ? read_list(settings) : read_message(settings);
    size_frames(settings, longest);
    check_message_length(settings, longest);
    settings.protocol.broadcast.fragments =
        fragments_needed(settings.message.bytes.size(), settings.radio.payload_bytes);
}

void check_message_length(const Settings& settings, std::size_t bytes)
{
    const RadioSettings& radio = settings.radio;
    if (bytes <= radio.message_bytes)
        return;
    const std::string fact =
        fmt::format("the message is too long: {} bytes, and the capacity", bytes);
    if (bytes > max_message_bytes)
        throw input_error(
            fmt::format("{} is at most {}; split it", fact, max_message_bytes));
    if (!takes_fragments(settings) && bytes > max_payload_bytes)
        throw input_error(fmt::format("{} is at most {}; --algorithm confirmed takes up "
                                      "to {}, with radio.message_bytes",
                                      fact, max_payload_bytes, max_message_bytes));
    const bool is_frames =
        !takes_fragments(settings) && !settings.is_given("radio.message_bytes");
    throw input_error(fmt::format(
        "{}, {}, is {}; raise it, up to {}, on every node", fact,
        is_frames ? "radio.payload_bytes" : "radio.message_bytes", radio.message_bytes,
        takes_fragments(settings) ? max_message_bytes : max_payload_bytes));
}

std::vector<ScenarioMessage> messages_of(const Settings& settings)
{
    const Superframes& superframes = settings.protocol.superframes;
    if (!superframes.is_series())
        return {{settings.protocol.broadcast.source, settings.message.bytes, false}};
    std::vector<ScenarioMessage> messages;
    if (const auto& list = settings.message.list) {
        for (const Bytes& bytes : *list)
            messages.push_back({superframes.source_of(messages.size()), bytes, false});
        return messages;
    }
    for (const NodeId source :
         std::set(superframes.sources.begin(), superframes.sources.end()))
        messages.push_back({source, settings.message.bytes, true});
    return messages;
}

} // namespace gr::epicast
