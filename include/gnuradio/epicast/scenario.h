// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/errors.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace gr::epicast
{

/*!
 * \brief The settings of a broadcast, which every node, the jammer and the channel share.
 * \ingroup epicast
 *
 * A scenario is checked when it is made and never changes, so any number of blocks and
 * threads may share one. `epicast keys` lists its keys.
 */
class EPICAST_API scenario
{
public:
    using sptr = std::shared_ptr<scenario>;

    /// \param level `slots` for simulate(), `loopback` for IQ samples in one flowgraph,
    ///        or `air` for a USRP; it decides the defaults
    /// \param file a TOML scenario file; empty for none
    /// \param overrides keys and their values as text, as in {"jammer.budget", "1e6"}.
    ///        They replace the file's. An empty value overrides nothing, and `unset`
    ///        gives a number its default back.
    /// \throws input_error naming the key, or the file and line, that is at fault
    static sptr make(const std::string& level = "loopback",
                     const std::string& file = "",
                     const std::map<std::string, std::string>& overrides = {});

    virtual ~scenario();

    virtual std::string level() const = 0;

    /// The value in force as text; empty if the key is unset.
    /// \throws input_error for an unknown key
    virtual std::string get(const std::string& key) const = 0;

    /// The bytes that the source broadcasts; of a list, the first.
    virtual std::vector<std::uint8_t> message() const = 0;

    /// The length of a slot, in samples at `radio.sample_rate`.
    /// \throws input_error at level `slots`, which has no samples
    virtual std::size_t slot_samples() const = 0;

    /// What is allowed, but probably not meant.
    virtual std::vector<std::string> warnings() const = 0;

    /// Every setting in force, secrets excepted, as one flat JSON object.
    virtual std::string to_json() const = 0;

    /// The same scenario with the seed of a trial. Trial 0 has the seed itself.
    virtual sptr for_trial(std::uint64_t trial) const = 0;

private:
    scenario() = default;
    friend class scenario_impl;
};

} // namespace gr::epicast
