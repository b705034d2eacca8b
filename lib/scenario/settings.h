// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"
#include "channel/settings.h"
#include "phy/frame.h"
#include "phy/settings.h"
#include "protocol/settings.h"
#include "scenario/trace_file.h"
#include "scenario/usrp_settings.h"

#include <set>
#include <string>
#include <vector>

namespace gr::epicast
{

/// How real a run is: the slot model, IQ samples in one flowgraph, or a USRP.
enum class Level { slots, loopback, air };
inline const Names<Level> level_names = {
    {"slots", Level::slots}, {"loopback", Level::loopback}, {"air", Level::air}};

constexpr NodeId max_iq_nodes = 256;

/// Throws input_error for a name that is no level's.
Level level_named(const std::string& name);

struct MessageSettings {
    std::string text;
    std::string file;
    Bytes bytes; ///< what the source sends: those of the file, or else of the text

    std::string list_file;
    /// Dealt to the sources in turn. Null if there is no list.
    std::shared_ptr<const std::vector<Bytes>> list;
    /// An endless series ends once the list has gone out.
    bool ends_with_list = false;
    std::size_t queue_length = 1000;
};

/// A scenario. resolve_settings() gives one that is complete and checked.
struct Settings {
    Level level = Level::slots;
    /// The seed of this run, which for_trial() derives from the one the user gave.
    std::uint64_t seed = 1;
    std::uint64_t given_seed = 1;
    std::uint64_t trial = 0;
    ProtocolSettings protocol;
    MessageSettings message;
    JammerSettings jammer;
    TraceSettings trace;
    RadioSettings radio;
    ChannelSettings channel;
    UsrpSettings usrp;

    /// The secret in usrp.key_file. No key shows it; use frame_key().
    std::optional<FrameKey> network_key;
    /// The keys that the user set.
    std::set<std::string> given;
    /// The algorithm was named with "(C)", which needs a limit on the channels.
    bool names_limited_variant = false;
    /// What is allowed, but probably not meant.
    std::vector<std::string> warnings;

    bool has_network_time() const
    {
        return level == Level::air && usrp.time_source == TimeSource::network;
    }
    bool is_given(const std::string& key) const { return given.count(key) != 0; }
};

/// The settings of one trial: the same, with that trial's seed. Trial 0 keeps the seed.
Settings for_trial(Settings settings, std::uint64_t trial);

/// What frames are authenticated with: the key file's secret, or in loopback, without
/// one, a key derived from the seed. Throws input_error on air if there is no key file.
FrameKey frame_key(const Settings& settings);

/// What keeps a frame from being replayed into another run: the start time on air, the
/// seed in loopback. Throws input_error on air if there is no start time.
std::uint64_t run_id(const Settings& settings);

} // namespace gr::epicast
