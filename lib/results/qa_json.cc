// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/json.h"
#include "results/summary.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

namespace
{

Result sample()
{
    const auto settings = resolve_settings(
        Level::loopback, "",
        {{"network.nodes", "3"}, {"jammer.budget", "90"}, {"message.text", "\xff\"\n"}});
    auto result = make_result(
        settings,
        {"MultiCast",
         Outcome::uninformed_halt,
         40,
         90,
         {{0, {}, 40, 20, 4, 3, 2, 1}, {17, {}, 40, 5, 5, 1, 0, 4}, {{}, {}, 30, 0, 3}}});
    result.iq->delivered_sha256 = {
        sha256_hex({'a', 'b', 'c'}), sha256_hex({'a', 'b', 'c'}), {}};
    result.iq->radio = {{"late_bursts", 2}, {"captures", 0}};
    return result;
}

void assert_holds(const std::string& text, const char* words)
{
    CPPUNIT_ASSERT_MESSAGE(text, text.find(words) != std::string::npos);
}

} // namespace

QA_TEST(a_result_sums_up_its_nodes)
{
    const auto json = result_json(sample());
    assert_holds(json, R"("informed":2,"halted":3,"last_informed_slot":17,)");
    assert_holds(json, R"("max_node_cost":30,"mean_node_cost":16.0,"jammer_cost":90)");
    assert_holds(json, R"(f20015ad",null])"); // the end of FIPS 180's hash of "abc"
}

QA_TEST(a_result_reads_back_as_it_was_written)
{
    auto result = sample();
    CPPUNIT_ASSERT_EQUAL(result_json(result),
                         result_json(parse_result(result_json(result), "r")));
    result.node = 2;
    result.run.nodes.resize(1);
    result.iq->delivered_sha256.resize(1);
    assert_holds(result_json(parse_result(result_json(result), "r")),
                 R"("per_node":[{"node":2,)");
}

QA_TEST(what_is_not_a_result_is_refused)
{
    auto negative = result_json(sample());
    negative.insert(negative.find("\"slots\":") + 8, "-");
    QA_ASSERT_THROWS(parse_result(negative, "r"), input_error, "r: expected a count");
    QA_ASSERT_THROWS(parse_result("{\"format\":2}", "r"), input_error, "reads format 1");
    QA_ASSERT_THROWS(parse_result("{\"format\":1", "r"), input_error, "r: not JSON");
    QA_ASSERT_THROWS(parse_result(std::string(100'000, '['), "r"), input_error, "nested");
}

QA_TEST(the_summary_sets_the_nodes_against_the_jammer)
{
    const auto text = summary_text(sample());
    assert_holds(text, "1           17         40      15  #####\n");
    assert_holds(text, "The jammer spent 3 times");
    assert_holds(text, "Radio: late bursts 2.");
    assert_holds(text, "uninformed_halt: 2 of 3 nodes informed and 3 halted");
}

QA_TEST(no_failure_in_300_trials_bounds_the_rate_by_the_rule_of_three)
{
    auto result = sample();
    result.run.outcome = Outcome::success;
    TrialStatistics statistics;
    for (int trial = 0; trial < 300; ++trial)
        statistics.add(result.run);
    assert_holds(statistics.text(result.scenario), "at most 0.0099,"); // 1 - 0.05^(1/300)
}
