// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/memory_file.h"

#include <sys/types.h>

#include <optional>
#include <vector>

namespace gr::epicast
{

/// Another process of this program, whose output is kept. It dies with this object, and
/// with the thread that made it even if that is killed.
class Child
{
public:
    explicit Child(const std::vector<std::string>& arguments);
    ~Child();

    /// Its exit status, or minus the signal that ended it; nothing while it runs.
    std::optional<int> status();
    void signal(int number);

    std::string output() const { return d_output.read(); }
    /// The whole lines that it has written to standard error since the last call.
    std::vector<std::string> new_messages();

private:
    MemoryFile d_output;
    MemoryFile d_errors;
    std::size_t d_errors_read = 0;
    pid_t d_pid = -1;
    std::optional<int> d_status;
};

} // namespace gr::epicast
