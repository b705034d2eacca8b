// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "frame/arguments.h"
#include "text/output_file.h"

namespace gr::epicast
{

/// The file that an option names, if it is given. A path that cannot be written is
/// refused when this is made, and not after a run has been spent.
class RequestedFile
{
public:
    RequestedFile(const Arguments& arguments, const std::string& option)
        : d_path(arguments.text(option))
    {
        if (!d_path.empty())
            const OutputFile never_committed(d_path);
    }

    void write(std::string_view bytes) const
    {
        if (!d_path.empty())
            write_file(d_path, bytes);
    }

private:
    std::string d_path;
};

} // namespace gr::epicast
