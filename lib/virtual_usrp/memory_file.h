// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::epicast
{

/// A file with no name, which child processes inherit. It goes with the last of them,
/// however they end, so there is nothing to clean up.
class MemoryFile
{
public:
    explicit MemoryFile(const std::string& content = "");
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;
    ~MemoryFile();

    int descriptor() const { return d_fd; }
    /// How this process and its children can open it.
    std::string path() const;
    std::string read(std::size_t from = 0) const;

private:
    int d_fd;
};

} // namespace gr::epicast
