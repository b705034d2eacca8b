// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/constants.h"

namespace gr::epicast
{
namespace
{

Constants paper_profile(const ProtocolSettings& settings)
{
    Constants constants;
    // The paper asks for a large enough a. This one gives Core the practical profile's
    // Rp².
    if (settings.algorithm == Algorithm::core)
        constants.a = 512 * 256;
    constants.first_iteration = settings.algorithm == Algorithm::adv ? 1 : 6;
    constants.alpha = settings.alpha.value_or(constants.alpha);
    constants.wait = 2 / constants.alpha;
    return constants;
}

// docs/algorithms.md has the calibration behind these.
Constants practical_profile(const ProtocolSettings& settings)
{
    Constants constants = paper_profile(settings);
    constants.a = settings.algorithm == Algorithm::core ? 512 : 12;
    constants.core_probability = 0.25;
    constants.first_iteration = settings.algorithm == Algorithm::adv ? 1 : 2;
    constants.b = 120;
    constants.epoch_power = 1;
    constants.least_messages = 0.45;
    constants.least_silence = 0.4;
    constants.most_noise = 0.15;
    constants.wait = 2;
    constants.quiet_span = 1;
    return constants;
}

} // namespace

Constants constants_of(const ProtocolSettings& settings)
{
    Constants constants = settings.profile == Profile::paper
                              ? paper_profile(settings)
                              : practical_profile(settings);
    constants.a = settings.a.value_or(constants.a);
    constants.b = settings.b.value_or(constants.b);
    constants.first_iteration =
        settings.first_iteration.value_or(constants.first_iteration);
    return constants;
}

} // namespace gr::epicast
