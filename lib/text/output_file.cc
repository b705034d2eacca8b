// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/output_file.h"

#include <gnuradio/epicast/errors.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>
#include <utility>

namespace gr::epicast
{

OutputFile::OutputFile(std::string path, unsigned mode) : d_path(std::move(path))
{
    namespace fs = std::filesystem;
    if (d_path.empty())
        throw input_error("the name of the file to write is empty");
    std::error_code ignored;
    const auto status = fs::status(d_path, ignored);
    int descriptor = -1;
    if (d_path == "/dev/stdout") { // may be a file that the shell holds open
        descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (fs::exists(status) && !fs::is_regular_file(status)) {
        descriptor = open(d_path.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        if (fs::exists(status) && fs::is_symlink(d_path))
            d_path = fs::canonical(d_path);
        d_temporary = fmt::format("{}.{:08x}.part", d_path, std::random_device()());
        descriptor =
            open(d_temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    if (descriptor < 0 && errno == ENOSPC)
        fail();
    if (descriptor < 0)
        throw input_error(fmt::format("cannot write {}: {}", d_path, strerror(errno)));
    d_file = fdopen(descriptor, "w");
}

OutputFile::~OutputFile()
{
    if (d_file)
        std::fclose(d_file);
    if (!d_temporary.empty())
        unlink(d_temporary.c_str());
}

void OutputFile::write(std::string_view bytes)
{
    if (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, d_file) != 1)
        fail();
}

void OutputFile::commit()
{
    const bool replaces = !d_temporary.empty();
    if (std::fflush(d_file) != 0 || (replaces && fsync(fileno(d_file)) != 0) ||
        std::fclose(std::exchange(d_file, nullptr)) != 0 ||
        (replaces && std::rename(d_temporary.c_str(), d_path.c_str()) != 0))
        fail();
    d_temporary.clear();
}

void OutputFile::fail() const
{
    throw device_error(fmt::format("cannot write {}: {}", d_path, strerror(errno)));
}

LineFile::LineFile(std::string path) : d_path(std::move(path))
{
    if (!d_path.empty())
        const OutputFile never_committed(d_path);
}

void LineFile::add(const std::string& line)
{
    if (d_path.empty())
        return;
    if (!d_has_begun || d_path == "/dev/stdout") {
        write_file(d_path, line + '\n');
        d_has_begun = true;
        return;
    }
    std::ofstream file(d_path, std::ios::app);
    if (!(file << line + '\n' << std::flush))
        throw device_error(fmt::format("cannot write {}: {}", d_path, strerror(errno)));
}

void write_file(const std::string& path, std::string_view bytes, unsigned mode)
{
    OutputFile file(path, mode);
    file.write(bytes);
    file.commit();
}

} // namespace gr::epicast
