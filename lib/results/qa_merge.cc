// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/result.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

Result network_of(std::size_t nodes)
{
    Result result;
    result.scenario = {{"network.nodes", std::uint64_t{nodes}}};
    result.run.nodes.resize(nodes);
    result.iq.emplace();
    return result;
}

Result part(NodeId node, Outcome outcome, Slot slots)
{
    Result result = network_of(1);
    result.node = node;
    result.run.outcome = outcome;
    result.run.slots = slots;
    result.run.nodes[0].sends = 10 + node;
    result.iq->delivered_sha256 = {"hash"};
    result.iq->radio["overflows"] = 3;
    return result;
}

} // namespace

QA_TEST(a_merged_run_lasts_as_long_as_its_last_node_and_sums_the_faults)
{
    const Result whole = merged_result(
        network_of(2), {part(1, Outcome::success, 90), part(0, Outcome::success, 40)});
    CPPUNIT_ASSERT(whole.run.outcome == Outcome::success);
    CPPUNIT_ASSERT_EQUAL(Slot{90}, whole.run.slots);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{11}, whole.run.nodes[1].sends);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{6}, whole.iq->radio.at("overflows"));
}

QA_TEST(a_missing_node_is_no_success_and_hides_no_uninformed_halt)
{
    const auto outcome_with = [](Outcome only) {
        return merged_result(network_of(2), {part(1, only, 9)}).run.outcome;
    };
    CPPUNIT_ASSERT(outcome_with(Outcome::success) == Outcome::interrupted);
    CPPUNIT_ASSERT(outcome_with(Outcome::uninformed_halt) == Outcome::uninformed_halt);
}

QA_TEST(a_node_given_twice_or_from_a_larger_network_is_refused)
{
    const Result third = part(2, Outcome::success, 9);
    QA_ASSERT_THROWS(merged_result(network_of(3), {third, third}), input_error,
                     "different");
    QA_ASSERT_THROWS(merged_result(network_of(2), {third}), input_error, "one run");
}

} // namespace gr::epicast
