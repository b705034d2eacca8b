// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

#include <mutex>

namespace gr::epicast
{

/// The settings that may change during a run.
struct ControlValues {
    explicit ControlValues(const Settings& settings);

    /// The names, as a result lists them, of those that differ from `other`.
    std::set<std::string> changed_from(const ControlValues& other) const;

    bool jammer_enabled = true;
    double jammer_power_db;
    Waveform jammer_waveform;
    double jammer_fraction;
    double snr_db;
};

/// Where a block's setters leave their values for its thread. For any number of threads.
class LiveControls
{
public:
    explicit LiveControls(const Settings& settings)
        : d_settings(settings), d_followed(settings)
    {
    }

    // These throw input_error for a value that the key does not take, or a share that
    // this jammer would ignore.
    void set_jammer_enabled(bool enabled);
    void set_jammer_power_db(double power_db);
    void set_jammer_waveform(const std::string& name);
    void set_jammer_fraction(double fraction);
    void set_snr_db(double snr_db);

    /// Takes the live keys in which `edited` differs from the last scenario. Returns a
    /// warning that names the other keys that do, or nothing.
    std::string follow(const Settings& edited);

    ControlValues values() const;

private:
    void set(const std::string& key, const std::string& text);

    mutable std::mutex d_mutex;
    Settings d_settings;
    Settings d_followed;
    bool d_jammer_enabled = true;
};

} // namespace gr::epicast
