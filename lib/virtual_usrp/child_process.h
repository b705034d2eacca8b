// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace boost::process
{
class child;
}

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

/// A process whose output is kept. It dies with this object, and
/// with the thread that made it even if that is killed.
class ChildProcess
{
public:
    /// Uses no shell. A `program` without a '/' is looked for on PATH. Throws
    /// std::system_error if it cannot be started.
    ChildProcess(const std::string& program, const std::vector<std::string>& arguments);
    ~ChildProcess();

    /// Its exit status, or minus the signal that ended it; nothing while it runs.
    std::optional<int> status();
    int wait();
    void signal(int number);

    std::string output() const { return d_output.read(); }
    /// The whole lines that it has written to standard error since the last call.
    std::vector<std::string> new_messages();

private:
    MemoryFile d_output;
    MemoryFile d_errors;
    std::size_t d_errors_read = 0;
    std::unique_ptr<boost::process::child> d_process;
};

} // namespace gr::epicast
