// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/json.h"
#include "testing/qa.h"
#include "testing/scratch_folder.h"

#include <gnuradio/epicast/simulate.h>

using namespace gr::epicast;
using namespace std::string_literals;

QA_TEST(an_empty_override_leaves_the_file_and_unset_removes_its_value)
{
    const ScratchFolder folder;
    const auto file = folder.file("s", "network.channels = 2");
    const auto channels = [&](const char* text) {
        return scenario::make("slots", file, {{"network.channels", text}})
            ->get("network.channels");
    };
    CPPUNIT_ASSERT_EQUAL("2"s, channels(""));
    CPPUNIT_ASSERT_EQUAL("3"s, channels("3"));
    CPPUNIT_ASSERT_EQUAL(""s, channels("unset"));
    QA_ASSERT_THROWS(scenario::make("slots", "", {{"nodes", ""}}), input_error,
                     "network.nodes?");
}

QA_TEST(a_scenario_gives_the_values_in_force)
{
    const auto paper = scenario::make("loopback", "", {{"protocol.profile", "paper"}});
    CPPUNIT_ASSERT_EQUAL("6"s, paper->get("protocol.first_iteration"));
    CPPUNIT_ASSERT_EQUAL("1"s, paper->get("usrp.start_time"));
    QA_ASSERT_THROWS(scenario::make("radio"), input_error, "slots, loopback, air");
}

QA_TEST(trials_may_be_run_in_parts)
{
    const auto small = scenario::make("slots", "", {{"network.nodes", "3"}});
    const auto all = simulate(small, "exact", 4, 0, 2, true);
    CPPUNIT_ASSERT_EQUAL(all.at(3), simulate(small, "exact", 1, 3, 1, true).at(0));
    CPPUNIT_ASSERT_EQUAL(all.at(2),
                         simulate(small->for_trial(2), "exact", 1, 0, 1, true).at(0));
    CPPUNIT_ASSERT(parse_result(all.at(2), "").seed != parse_result(all.at(3), "").seed);
}

QA_TEST(no_trials_only_check_that_the_engine_can_finish)
{
    const auto vast = scenario::make(
        "slots", "", {{"jammer.budget", "1e17"}, {"network.nodes", "4096"}});
    CPPUNIT_ASSERT(simulate(vast, "statistical", 0).empty());
    QA_ASSERT_THROWS(simulate(vast, "exact", 0), input_error, "exact engine");
}
