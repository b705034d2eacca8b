// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/scenario.h>

#include <functional>
#include <optional>

namespace gr::epicast
{

// For the Python bindings alone, and not installed. They hold their own copy of the
// layers, so only plain data crosses.

struct SeenEvent {
    const char* event;
    std::uint32_t node;
    std::uint64_t channel;
    const char* heard; ///< null unless it is a listen
};

/// All that any kind of jammer may know as she decides a slot.
struct SeenSlot {
    std::uint64_t trial, slot, unspent;
    std::uint64_t step, step_start, step_end, channels;
    double p;
    std::vector<SeenEvent> events; ///< of the slot before
    std::vector<std::uint64_t> busy;
    std::optional<std::uint32_t> source; ///< in the first slot of a broadcast
};

using ChooseChannels = std::function<std::vector<std::uint64_t>(const SeenSlot&)>;

/// simulate() with `choose` as the jammer, on this thread. It is asked about every slot
/// while her budget lasts, and its exception passes on. So does that of `poll`, which is
/// called now and then.
EPICAST_API std::vector<std::string> simulate_against(const scenario::sptr& scenario,
                                                      const std::string& engine,
                                                      std::uint64_t trials,
                                                      std::uint64_t first_trial,
                                                      bool per_node,
                                                      const ChooseChannels& choose,
                                                      const std::function<void()>& poll);

} // namespace gr::epicast
