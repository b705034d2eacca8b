// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/jammer_log.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

namespace gr::epicast
{
namespace
{

std::shared_ptr<NetworkClock> jammers_clock()
{
    return std::make_shared<NetworkClock>(
        resolve_settings(Level::air, "", {},
                         {{"usrp.time_source", "network"},
                          {"usrp.start_time", "100"},
                          {"usrp.frequency_hz", "400e6"}}),
        jammer_radio);
}

} // namespace

QA_TEST(each_superframe_keeps_its_own_figures_however_late_the_log_is_read)
{
    JammerLog log;
    log.clock = jammers_clock();
    for (std::uint64_t superframe = 0; superframe < 3; ++superframe) {
        log.reach(superframe);
        log.add(superframe, 100 + superframe);
        log.clock->count("time_listens", 10 + superframe);
        for (std::uint64_t burst = 0; burst <= superframe; ++burst)
            log.add_late_burst();
    }

    const std::vector<JamReport> reports = log.take_all(Outcome::interrupted);
    CPPUNIT_ASSERT_EQUAL(std::size_t{3}, reports.size());
    for (std::uint64_t superframe = 0; superframe < 3; ++superframe) {
        const JamReport& report = reports[superframe];
        CPPUNIT_ASSERT_EQUAL(superframe, report.superframe.value());
        CPPUNIT_ASSERT_EQUAL(100 + superframe, report.cost);
        CPPUNIT_ASSERT_EQUAL(10 + superframe, report.radio.counts.at("time_listens"));
        CPPUNIT_ASSERT_EQUAL(1 + superframe, report.late_bursts);
        CPPUNIT_ASSERT((report.outcome == Outcome::success) == (superframe < 2));
    }
}

QA_TEST(a_late_jammers_search_counts_towards_her_first_superframe)
{
    JammerLog log;
    log.clock = jammers_clock();
    log.clock->count("time_listens", 700);
    log.reach(5);
    CPPUNIT_ASSERT(log.take_finished().empty());
    log.reach(6);

    const std::vector<JamReport> reports = log.take_finished();
    CPPUNIT_ASSERT_EQUAL(std::size_t{1}, reports.size());
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{5}, reports[0].superframe.value());
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{700}, reports[0].radio.counts.at("time_listens"));
}

} // namespace gr::epicast
