// SPDX-License-Identifier: GPL-3.0-or-later
#include "plain_loop.h"

#include "base/random.h"

#include <array>
#include <vector>

namespace gr::epicast
{
namespace
{

class Xoshiro
{
public:
    explicit Xoshiro(std::uint64_t seed)
        : d_s{mix(seed, 0), mix(seed, 1), mix(seed, 2), mix(seed, 3)}
    {
    }

    std::uint64_t operator()()
    {
        const std::uint64_t result = d_s[0] + d_s[3];
        const std::uint64_t shifted = d_s[1] << 17U;
        d_s[2] ^= d_s[0];
        d_s[3] ^= d_s[1];
        d_s[1] ^= d_s[2];
        d_s[0] ^= d_s[3];
        d_s[2] ^= shifted;
        d_s[3] = d_s[3] << 45U | d_s[3] >> 19U;
        return result;
    }

private:
    std::array<std::uint64_t, 4> d_s;
};

struct Node {
    bool informed = false;
    std::uint64_t noise = 0;
};

} // namespace

PlainResult run_plain_loop(const Plan& plan, std::uint64_t budget, std::uint64_t seed)
{
    Xoshiro random(seed);
    std::vector<Node> awake(plan.nodes());
    awake[0].informed = true;
    const Channel width = plan.step(0).width;
    std::vector<unsigned> senders(width);
    std::vector<Channel> sends;
    std::vector<std::pair<Node*, Channel>> listens;
    std::uint64_t cost = 0;
    Slot slot = 0;

    for (std::uint64_t index = 0; !awake.empty(); ++index) {
        const Step step = plan.step(index);
        const auto one_side = static_cast<std::uint64_t>(step.p * 0x1p64);
        for (; slot < step.end; ++slot) {
            for (Node& node : awake) {
                const std::uint64_t coin = random();
                if (coin >= 2 * one_side)
                    continue;
                const Channel channel = below(width, random());
                if (coin < one_side) {
                    listens.emplace_back(&node, channel);
                } else if (node.informed) {
                    ++senders[channel];
                    sends.push_back(channel);
                }
            }
            for (const auto& [node, channel] : listens) {
                const bool noise =
                    slot * width + channel < budget || senders[channel] > 1;
                node->noise += noise ? 1 : 0;
                node->informed |= !noise && senders[channel] == 1;
            }
            for (const Channel channel : sends)
                senders[channel] = 0;
            cost += sends.size() + listens.size();
            sends.clear();
            listens.clear();
        }
        const auto halts = [&](const Node& node) {
            return node.noise <= step.thresholds.max_noise;
        };
        awake.erase(std::remove_if(awake.begin(), awake.end(), halts), awake.end());
        for (Node& node : awake)
            node.noise = 0;
    }
    return {slot, static_cast<double>(cost) / plan.nodes()};
}

} // namespace gr::epicast
