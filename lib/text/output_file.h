// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace gr::epicast
{

/// A file that appears whole or not at all. It is written under a temporary name, and
/// takes the place of any older file only at commit(). A pipe or a device, such as
/// /dev/stdout, is written directly.
class OutputFile
{
public:
    /// Throws input_error if `path` cannot be made. `mode` is narrowed by the umask.
    explicit OutputFile(std::string path, unsigned mode = 0666);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// Both throw device_error if the disk is full.
    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string d_path;
    std::string d_temporary;
    std::FILE* d_file = nullptr;
};

/// A file that grows by whole lines, each on disk as soon as it is added. It replaces an
/// older one at the first.
class LineFile
{
public:
    /// Throws input_error if `path` cannot be made. With an empty one, lines go nowhere.
    explicit LineFile(std::string path);

    /// Throws device_error if the disk is full.
    void add(const std::string& line);
    /// The next line replaces the file again.
    void restart() { d_has_begun = false; }

private:
    std::string d_path;
    bool d_has_begun = false;
};

void write_file(const std::string& path, std::string_view bytes, unsigned mode = 0666);

} // namespace gr::epicast
