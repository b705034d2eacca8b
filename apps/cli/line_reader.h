// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"
#include "scenario/settings.h"
#include "text/encoding.h"

#include <functional>
#include <optional>
#include <string>

namespace gr::epicast
{

/// Takes messages from standard input, one a line, and never waits for them.
class LineReader
{
public:
    /// `settings` must outlive it. `warn` is told of each line that cannot be sent.
    LineReader(const Settings& settings, std::function<void(const std::string&)> warn);

    /// The next whole line that is not empty, without its line end.
    std::optional<Bytes> next();

private:
    /// False if nothing more can be read now.
    bool read_more();
    std::optional<Bytes> checked(const std::string& line);

    const Settings& d_settings;
    std::function<void(const std::string&)> d_warn;
    StreamDecoder d_decoder{"standard input"};
    std::string d_pending;
    std::size_t d_skipped = 0; ///< bytes of a line that is far too long to keep
    std::uint64_t d_lines = 0;
    bool d_has_ended = false;
};

} // namespace gr::epicast
