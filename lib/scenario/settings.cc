// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/settings.h"

#include "scenario/keys.h"
#include "sim/trials.h"

#include <gnuradio/epicast/errors.h>

#include <sodium.h>

namespace gr::epicast
{

Level level_named(const std::string& name)
{
    return value_named(level_names, "the level", name);
}

Settings for_trial(Settings settings, std::uint64_t trial)
{
    settings.trial = trial;
    settings.seed = trial_seed(settings.given_seed, trial);
    return settings;
}

FrameKey frame_key(const Settings& settings)
{
    if (settings.network_key)
        return *settings.network_key;
    if (settings.level == Level::air)
        throw input_error("usrp.key_file is required on air: make a key with `epicast "
                          "keygen`, and give every node the same one");
    const auto text = "epicast loopback key " + std::to_string(settings.seed);
    FrameKey key;
    crypto_hash_sha256(key.data(), reinterpret_cast<const unsigned char*>(text.data()),
                       text.size());
    return key;
}

std::uint64_t run_id(const Settings& settings)
{
    if (settings.level != Level::air)
        return settings.seed;
    if (!settings.usrp.start_time)
        throw input_error("usrp.start_time is required on air: the second at which slot "
                          "0 begins, the same for every node");
    return *settings.usrp.start_time;
}

} // namespace gr::epicast
