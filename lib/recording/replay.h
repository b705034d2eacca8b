// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/receiver.h"
#include "recording/sigmf.h"

#include <functional>

namespace gr::epicast
{

/// Passes every channel of every recorded slot through the receiver, in order,
/// until `deliver` returns false. A
/// `key_file` replaces the one that the recording names. Throws input_error for files
/// that are not a recording or do not match.
void replay(const std::string& name,
            const std::string& key_file,
            const std::function<bool(const ListenResult&)>& deliver,
            const std::function<void(const std::string&)>& warn);

} // namespace gr::epicast
