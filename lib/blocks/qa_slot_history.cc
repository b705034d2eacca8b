// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slot_history.h"
#include "testing/qa.h"

#include <rapidcheck.h>

namespace gr::epicast
{
namespace
{

/// Feeds the samples from `first` to `end`, each of which holds its own position.
void feed(SlotHistory& history, SampleIndex first, SampleIndex end, std::size_t piece)
{
    Samples samples;
    for (SampleIndex position = first; position < end; ++position)
        samples.emplace_back(static_cast<float>(position));
    history.seek(first);
    for (std::size_t done = 0; done < samples.size();)
        done += history.append(&samples[done], std::min(piece, samples.size() - done));
}

} // namespace

QA_TEST(a_slot_is_kept_only_if_no_gap_touches_it)
{
    CPPUNIT_ASSERT(rc::check([] {
        const SampleIndex gap_from = *rc::gen::inRange(0, 50);
        const SampleIndex gap_end = gap_from + *rc::gen::inRange(1, 40);
        const std::size_t piece = *rc::gen::inRange(1, 35);
        SlotHistory history(10, 10);
        feed(history, -7, gap_from, piece);
        feed(history, gap_end, 100, piece);

        RC_ASSERT(history.now() == 10);
        for (std::int64_t slot = 0; slot < 10; ++slot) {
            const bool touched = 10 * slot < gap_end && 10 * slot + 10 > gap_from;
            const Samples* kept = history.find(slot);
            RC_ASSERT((kept == nullptr) == touched);
            for (int i = 0; kept != nullptr && i < 10; ++i)
                RC_ASSERT(kept->at(i).real() == static_cast<float>(10 * slot + i));
        }
    }));
}

QA_TEST(only_the_latest_slots_are_kept)
{
    SlotHistory history(10, 2);
    feed(history, 0, 35, 100);
    CPPUNIT_ASSERT(history.find(0) == nullptr);
    CPPUNIT_ASSERT(history.find(1) != nullptr && history.find(2) != nullptr);
    CPPUNIT_ASSERT(history.find(3) == nullptr);
}

QA_TEST(time_before_slot_0_is_negative)
{
    SlotHistory history(10, 2);
    feed(history, -25, -1, 100);
    CPPUNIT_ASSERT_EQUAL(std::int64_t{-1}, history.now());
    CPPUNIT_ASSERT(history.find(-2) == nullptr);
}

QA_TEST(a_repeated_time_tag_is_no_jump)
{
    SlotHistory history(10, 2);
    feed(history, 0, 5, 100);
    CPPUNIT_ASSERT(!history.seek(5));
    feed(history, 5, 10, 100);
    CPPUNIT_ASSERT(history.find(0) != nullptr);
    CPPUNIT_ASSERT(history.seek(11));
}

} // namespace gr::epicast
