// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"

#include <string>

namespace gr::epicast
{

/// From the operating system's entropy.
FrameKey new_key();

/// What a key file holds. Write it with OutputFile and mode 0600.
std::string key_file_text(const FrameKey& key);

/// Throws input_error, with none of the file's content, if it is not a key file.
FrameKey read_key_file(const std::string& path);

} // namespace gr::epicast
