// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/file.h"

#include "text/encoding.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

namespace gr::epicast
{
namespace
{

[[noreturn]] void cannot_read(const std::string& path, std::string_view cause)
{
    throw input_error(fmt::format("cannot read {}: {}", path, cause));
}

[[noreturn]] void too_large(const std::string& path, std::size_t limit)
{
    throw input_error(fmt::format("{} is larger than the limit of {}", path,
                                  limit % mebibyte == 0
                                      ? fmt::format("{} MiB", limit / mebibyte)
                                      : with_commas(limit) + " bytes"));
}

} // namespace

std::string read_bytes(const std::string& path, std::size_t limit)
{
    struct stat status = {};
    if (path.find('\0') != std::string::npos)
        cannot_read(in_quotes(path), "its name holds a zero byte");
    if (stat(path.c_str(), &status) != 0)
        cannot_read(path, std::strerror(errno));
    if (S_ISDIR(status.st_mode))
        cannot_read(path, "it is a folder");
    if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode))
        cannot_read(path, "it is a device, not a file");
    if (static_cast<std::size_t>(status.st_size) > limit)
        too_large(path, limit);

    // A blocking open would wait for ever on a pipe that nothing writes to.
    const int descriptor = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        cannot_read(path, std::strerror(errno));
    fcntl(descriptor, F_SETFL, 0);
    const std::unique_ptr<FILE, int (*)(FILE*)> file(fdopen(descriptor, "r"), fclose);

    std::string bytes;
    bytes.reserve(S_ISFIFO(status.st_mode) ? limit : status.st_size);
    std::array<char, 64 * kibibyte> block;
    while (const auto count = fread(block.data(), 1, block.size(), file.get())) {
        if (bytes.size() + count > limit)
            too_large(path, limit);
        bytes.append(block.data(), count);
    }
    if (ferror(file.get()))
        cannot_read(path, std::strerror(errno));
    if (bytes.empty() && S_ISFIFO(status.st_mode))
        cannot_read(path, "it is a pipe that nothing writes to");
    return bytes;
}

std::string read_text(const std::string& path, std::size_t limit)
{
    return decode_text(read_bytes(path, limit), path);
}

std::string absolute_path(const std::string& path, const std::string& folder)
{
    namespace fs = std::filesystem;
    if (const char* home = std::getenv("HOME"); home && starts_with(path, "~/"))
        return home + path.substr(1);
    const auto as_written = fs::absolute(fs::path(folder) / path);

    // A file written on Windows separates folders with backslashes.
    std::string portable = path;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    const auto with_slashes = fs::absolute(fs::path(folder) / portable);
    std::error_code ignored;
    return portable != path && !fs::exists(as_written, ignored) &&
                   fs::exists(with_slashes, ignored)
               ? with_slashes
               : as_written;
}

std::string folder_of(const std::string& path)
{
    return std::filesystem::absolute(path).parent_path();
}

} // namespace gr::epicast
