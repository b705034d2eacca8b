// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/key_file.h"

#include "scenario/toml_file.h"
#include "text/file.h"

#include <gnuradio/epicast/errors.h>

#include <sodium.h>

#include <map>

namespace gr::epicast
{

FrameKey new_key()
{
    FrameKey key;
    randombytes_buf(key.data(), key.size());
    return key;
}

std::string key_file_text(const FrameKey& key)
{
    std::array<char, 2 * sizeof key + 1> hex;
    sodium_bin2hex(hex.data(), hex.size(), key.data(), key.size());
    return std::string("# The key of a gr-epicast network. Keep it secret.\n"
                       "format = 1\n"
                       "key = \"") +
           hex.data() + "\"\n";
}

FrameKey read_key_file(const std::string& path)
{
    const auto text = read_text(path, 4 * kibibyte);
    std::map<std::string, std::string> values;
    try {
        for (const auto& entry : parse_toml(text, path))
            values[entry.name] = entry.value.text;
    } catch (const input_error&) {
        values.clear(); // the parser's message would quote the secret
    }
    const auto& hex = values["key"];
    FrameKey key;
    if (values["format"] != "1" || hex.size() != 2 * key.size() ||
        sodium_hex2bin(key.data(), key.size(), hex.data(), hex.size(), nullptr, nullptr,
                       nullptr) != 0)
        throw input_error(path + " is not a key file of format 1, with a key of 64 "
                                 "hexadecimal digits; `epicast keygen` makes one");
    return key;
}

} // namespace gr::epicast
