// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace gr::epicast
{

/// The bytes of a text file as UTF-8 with '\n' line ends and no byte-order mark. UTF-16
/// and UTF-32 are recognised; the bytes of a legacy code page pass through, since a
/// table of numbers means the same in all of them. Throws input_error, naming `name`,
/// for what is not text.
std::string decode_text(std::string bytes, const std::string& name);

/// Decodes text that arrives in parts, as from a pipe, into what decode_text() would
/// give. A line comes out as soon as its end has arrived.
class StreamDecoder
{
public:
    explicit StreamDecoder(std::string name) : d_name(std::move(name)) {}

    /// The text that `part` completes; an empty part ends the stream. Throws input_error
    /// for a container, and for broken text once all before it has been returned.
    std::string decode(std::string_view part);

private:
    std::string d_name;
    std::string d_undecoded;
    const char* d_wide_encoding = nullptr;
    bool d_has_started = false;
    bool d_follows_return = false;
};

/// For files whose letters matter: throws input_error at the first line not in UTF-8.
void require_utf8(std::string_view text, const std::string& name);

/// Bytes in the first character of `text`, or 0 if it is not valid UTF-8.
std::size_t utf8_character_length(std::string_view text);

} // namespace gr::epicast
