// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/action_sampler.h"
#include "testing/qa.h"

#include <map>

using namespace gr::epicast;

namespace
{

Step step_of(double tosses, double p, Channel width, Channel channels)
{
    Step step{Step::Kind::iteration, 1, 0, Slot(tosses / 2 / p), width, p};
    step.channels = channels;
    step.round_slots = (width + channels - 1) / channels;
    step.start = 1000;
    step.end = step.idle_from();
    return step;
}

void expect_share(double chance, double count, double total)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(chance * total, count,
                                 4.5 * std::sqrt(total * chance * (1 - chance)) + 1e-6);
}

/// Gaps must be geometric, and the same for each channel and each side of the coin.
void check_tosses(const Step& step)
{
    ActionSampler sampler(RandomStream(3, step.width));
    sampler.begin(step, step.start);
    const double stay = 1 - 2 * step.p;
    const double median = std::ceil(std::log(0.5) / std::log(stay));
    const double far = 8 * median;
    const Channel low = step.width / 3;
    std::map<std::string, double> seen;
    for (Slot next_round = 0; sampler.peek().slot != never; sampler.advance()) {
        const CoinToss toss = sampler.peek();
        const Slot round = (toss.slot - step.start) / step.round_slots;
        const Channel wanted =
            (toss.slot - step.start) % step.round_slots * step.channels + toss.channel;
        CPPUNIT_ASSERT(round >= next_round && round < step.rounds);
        CPPUNIT_ASSERT(toss.channel < step.channels && wanted < step.width);
        const auto gap = static_cast<double>(round - next_round);
        seen["all"] += 1;
        seen["none"] += gap == 0;
        seen["far"] += gap >= far;
        seen["joint"] += gap >= median && toss.coin == 2 && wanted < low;
        next_round = round + 1;
    }
    expect_share(2 * step.p, seen["all"], static_cast<double>(step.rounds));
    expect_share(2 * step.p, seen["none"], seen["all"]);
    expect_share(std::pow(stay, far), seen["far"], seen["all"]);
    expect_share(std::pow(stay, median) / 2 * static_cast<double>(low) /
                     static_cast<double>(step.width),
                 seen["joint"], seen["all"]);
}

} // namespace

// The first bytes of the ChaCha20 stream for an all-zero key and nonce (RFC 8439, A.1).
QA_TEST(the_stream_is_chacha20)
{
    RandomStream stream(0, 0);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0x903df1a0ade0b876}, stream());
    for (int k = 1; k < 8; ++k)
        stream();
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0x7a385155bee7079f}, stream());
}

QA_TEST(streams_differ_by_seed_node_and_entropy)
{
    CPPUNIT_ASSERT_EQUAL(RandomStream(1, 2)(), RandomStream(1, 2)());
    CPPUNIT_ASSERT(RandomStream(1, 2)() != RandomStream(2, 1)());
    CPPUNIT_ASSERT(RandomStream(1, 2)() != RandomStream(1, 3)());
    CPPUNIT_ASSERT(RandomStream::from_entropy()() != RandomStream::from_entropy()());
}

QA_TEST(tosses_are_those_of_a_coin_in_every_round)
{
    check_tosses(step_of(2e5, 0.25, 3, 3));
    check_tosses(step_of(2e5, 1.0 / 64, 256, 256));
    check_tosses(step_of(2e5, 0.1, 8, 3));
    check_tosses(step_of(2e5, 1e-6, 257, 257));
    check_tosses(step_of(2e5, 0.4, Channel{1} << 62U, Channel{1} << 62U));
}

QA_TEST(a_certain_coin_comes_up_in_every_round)
{
    ActionSampler sampler(RandomStream(1, 1));
    const Step step = step_of(300, 0.5, 2, 2);
    sampler.begin(step, step.start);
    for (Slot slot = step.start; slot < step.end; ++slot, sampler.advance())
        CPPUNIT_ASSERT_EQUAL(slot, sampler.peek().slot);
    CPPUNIT_ASSERT_EQUAL(never, sampler.peek().slot);
}
