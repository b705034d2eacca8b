// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/encoding.h"

#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>

namespace gr::epicast
{
namespace
{

using namespace std::string_view_literals;

struct Mark {
    std::string_view bytes;
    const char* meaning;
};

constexpr std::array<Mark, 4> byte_order_marks = {{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                   {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                   {"\xff\xfe", "UTF-16LE"},
                                                   {"\xfe\xff", "UTF-16BE"}}};

constexpr std::array<Mark, 4> containers = {
    {{"\x1f\x8b", "is compressed with gzip; unpack it first"},
     {"PK\x03\x04", "is a zip archive or a spreadsheet; save it as plain text"},
     {"\xd0\xcf\x11\xe0", "is an Office document; save it as plain text"},
     {"{\\rtf", "is rich text; save it as plain text"}}};

/// Our formats are mostly ASCII, so unmarked UTF-16 has a zero in every other byte.
const char* wide_encoding(std::string_view bytes)
{
    for (const auto& mark : byte_order_marks)
        if (starts_with(bytes, mark.bytes))
            return mark.meaning;
    const auto sample = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample.size(); ++i)
        zeros[i % 2] += sample[i] == 0;
    const auto many = sample.size() / 4, few = sample.size() / 16;
    if (zeros[1] > many && zeros[0] <= few)
        return "UTF-16LE";
    if (zeros[0] > many && zeros[1] <= few)
        return "UTF-16BE";
    return nullptr;
}

void refuse_containers(std::string_view bytes, const std::string& name)
{
    for (const auto& container : containers)
        if (starts_with(bytes, container.bytes))
            throw input_error(name + " " + container.meaning);
}

/// Leaves in `bytes` whatever follows the last whole character.
std::string take_utf8(std::string& bytes, const char* encoding, const std::string& name)
{
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw device_error(fmt::format("{}: this system cannot read {}", name, encoding));

    // Block by block, so that only the memory that the text fills is touched.
    std::string text;
    text.reserve(bytes.size() / 2 * 3);
    std::array<char, 1U << 18U> block;
    for (std::size_t before = 0; in_left != 0 && in_left != before;) {
        before = in_left;
        char* out = block.data();
        std::size_t out_left = block.size();
        iconv(converter, &in, &in_left, &out, &out_left);
        text.append(block.data(), out);
    }
    iconv_close(converter);
    bytes.erase(0, bytes.size() - in_left);
    return text;
}

std::string to_utf8(std::string& bytes, const char* encoding, const std::string& name)
{
    std::string text = take_utf8(bytes, encoding, name);
    if (!bytes.empty())
        throw input_error(fmt::format("{}:{}: broken {} text", name,
                                      1 + std::count(text.begin(), text.end(), '\n'),
                                      encoding));
    return text;
}

void drop_byte_order_mark(std::string& text)
{
    if (starts_with(text, "\ufeff"))
        text.erase(0, "\ufeff"sv.size());
}

void unify_line_ends(std::string& text)
{
    std::size_t kept = std::min(text.find('\r'), text.size());
    for (std::size_t i = kept; i < text.size(); ++i) {
        if (text[i] != '\r')
            text[kept++] = text[i];
        else if (i + 1 == text.size() || text[i + 1] != '\n')
            text[kept++] = '\n';
    }
    text.resize(kept);
}

} // namespace

std::string decode_text(std::string bytes, const std::string& name)
{
    refuse_containers(bytes, name);
    if (const char* encoding = wide_encoding(bytes))
        bytes = to_utf8(bytes, encoding, name);
    drop_byte_order_mark(bytes);
    if (ends_with(bytes, "\x1a")) // the end-of-file mark that DOS tools append
        bytes.pop_back();
    unify_line_ends(bytes);
    if (const auto zero = bytes.find('\0'); zero != std::string::npos)
        throw input_error(fmt::format("{}:{}: holds a zero byte, so it is not text", name,
                                      1 + std::count(&bytes[0], &bytes[zero], '\n')));
    return bytes;
}

std::string StreamDecoder::decode(std::string_view part)
{
    // No mark and no character is longer.
    constexpr std::size_t longest = 4;
    d_undecoded += part;
    const bool is_complete = part.empty() || d_undecoded.size() >= longest;
    if (!d_has_started) {
        if (!is_complete && d_undecoded.find_first_of("\r\n") == std::string::npos)
            return "";
        refuse_containers(d_undecoded, d_name);
        d_wide_encoding = wide_encoding(d_undecoded);
    }
    std::string text = d_wide_encoding == nullptr
                           ? std::exchange(d_undecoded, "")
                           : take_utf8(d_undecoded, d_wide_encoding, d_name);
    if (text.empty() && is_complete && !d_undecoded.empty())
        throw input_error(fmt::format("{}: broken {} text", d_name, d_wide_encoding));
    if (!std::exchange(d_has_started, true))
        drop_byte_order_mark(text);
    if (!text.empty() && std::exchange(d_follows_return, text.back() == '\r') &&
        text.front() == '\n')
        text.erase(0, 1);
    unify_line_ends(text);
    return text;
}

void require_utf8(std::string_view text, const std::string& name)
{
    for (std::size_t line = 1; !text.empty();) {
        const auto length = utf8_character_length(text);
        if (length == 0)
            throw input_error(fmt::format(
                "{}:{}: the byte {} is not UTF-8, and its code page cannot be told; "
                "save the file as UTF-8",
                name, line, in_quotes(text.substr(0, 1))));
        line += text.front() == '\n';
        text.remove_prefix(length);
    }
}

std::size_t utf8_character_length(std::string_view text)
{
    const auto byte = [&](std::size_t i) {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xffU;
    };
    const unsigned lead = byte(0);
    if (lead < 0x80)
        return 1;
    if (lead < 0xc2 || lead > 0xf4)
        return 0;
    // The second byte's range rules out overlong forms, surrogates and what lies past
    // U+10FFFF.
    const unsigned min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const unsigned max = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (byte(1) < min || byte(1) > max)
        return 0;
    const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (std::size_t i = 2; i < length; ++i)
        if ((byte(i) & 0xc0) != 0x80)
            return 0;
    return length;
}

} // namespace gr::epicast
