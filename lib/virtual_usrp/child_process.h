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
    /// The whole lines that have been written since the last call, whose memory it then
    /// frees.
    std::vector<std::string> take_lines();

private:
    int d_fd;
    std::size_t d_taken = 0;
};

/// A process whose output is kept, and whose input is empty. It dies with this object,
/// and with the thread that made it even if that is killed.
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
    std::vector<std::string> new_messages() { return d_errors.take_lines(); }
    /// The same for standard output, in place of output().
    std::vector<std::string> new_output() { return d_output.take_lines(); }

private:
    MemoryFile d_output;
    MemoryFile d_errors;
    std::unique_ptr<boost::process::child> d_process;
};

} // namespace gr::epicast
