// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::epicast
{

/// What one authentic frame says of the time. All are in seconds.
struct TimeMeasurement {
    double at = 0;     ///< when it arrived, by this radio's clock, from the start time
    double offset = 0; ///< by how much that is after the time that the frame names
    double uncertainty = 0; ///< the sender's own; 0 for node 0
};

/// Follows the offset and the rate of a radio's clock against node 0's.
///
/// Method: a Kalman filter of the two, whose rate is a random walk. A recorded frame can
/// only come late. So one that is later than drift allows is refused, and one that is
/// earlier is believed.
class ClockTracker
{
public:
    /// What holds for every radio and host.
    struct Limits {
        double host_error_s;
        double clock_ppm;
        double wander_ppm; ///< in a minute
    };

    enum class Verdict {
        locked, ///< the first fix
        tracked,
        stepped,  ///< the clock was behind, by more than drift allows
        unneeded, ///< its sender is hardly surer than this radio
        refused
    };

    explicit ClockTracker(const Limits& limits);

    Verdict add(const TimeMeasurement& measurement);

    bool has_lock() const { return d_has_lock; }
    // These need the lock.
    double offset_at(double time) const { return d_offset + d_rate * (time - d_time); }
    /// That offset is within this of the truth, if the oscillators keep their limits.
    double uncertainty_at(double time) const;

private:
    /// Of the offset and the rate.
    struct Covariance {
        double offset, both, rate;
    };

    Covariance covariance_at(double time) const;
    void restart(const TimeMeasurement& measurement);
    void update(const TimeMeasurement& measurement, Covariance predicted);

    Limits d_limits;
    double d_max_rate;
    double d_max_acceleration;
    bool d_has_lock = false;
    // At the last fix.
    double d_time = 0;
    double d_offset = 0;
    double d_rate = 0;
    Covariance d_covariance{};
};

} // namespace gr::epicast
