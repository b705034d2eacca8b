// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame_search.h"
#include "phy/receiver.h"
#include "recording/iq_file.h"

#include <functional>

namespace gr::epicast
{

/// Whether it is a SigMF recording that holds its scenario and its slots.
bool is_own_recording(const std::string& name);

/// Passes every channel of every slot of such a recording through the receiver, in order,
/// until `deliver` returns false. A `key_file` replaces the one that the recording names.
/// Throws input_error for files that are not a recording or do not match.
void replay(const std::string& name,
            const std::string& key_file,
            const std::function<bool(const ListenResult&)>& deliver,
            const std::function<void(const std::string&)>& warn);

/// Searches any other capture for frames of version 2, and calls `deliver` with those of
/// each piece until it returns false. Returns how many bursts were not decoded.
std::uint64_t
search_capture(const std::string& name,
               const StatedFormat& stated,
               const Settings& settings,
               const std::function<bool(const std::vector<FoundFrame>&)>& deliver);

} // namespace gr::epicast
