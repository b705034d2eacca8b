// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/memory_file.h"

#include <memory>
#include <optional>
#include <vector>

namespace boost::process
{
class child;
}

namespace gr::epicast
{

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
