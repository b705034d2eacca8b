// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/jammer.h"

#include "base/random.h"

namespace gr::epicast
{

namespace
{

/// Jams each cell that carries energy with a chance of `fraction`. The draw depends on
/// the cell alone, so the slot model and a radio make the same choices.
class ReactiveJammer final : public Jammer
{
public:
    ReactiveJammer(const JammerSettings& settings, std::uint64_t key)
        : Jammer(budget_of(settings)), d_fraction(fraction_of(settings)), d_key(key)
    {
    }

private:
    std::vector<Channel> choose(Slot slot, const std::vector<Channel>& busy) override
    {
        std::vector<Channel> chosen;
        for (const Channel channel : busy)
            if (d_fraction == 1 ||
                unit_interval(mix(mix(d_key, slot), channel)) < d_fraction)
                chosen.push_back(channel);
        return chosen;
    }

    double d_fraction;
    std::uint64_t d_key;
};

} // namespace

const Strategy strategies::reactive{[](const JammerSettings& settings,
                                       const Plan&,
                                       std::uint64_t key) -> std::shared_ptr<Jammer> {
    return std::make_shared<ReactiveJammer>(settings, key);
}};

} // namespace gr::epicast
