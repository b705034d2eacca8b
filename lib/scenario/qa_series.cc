// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

#include <rapidcheck.h>

namespace gr::epicast
{

QA_TEST(the_default_superframe_ends_a_step_and_may_be_stated)
{
    CPPUNIT_ASSERT(rc::check([] {
        Assignments keys{
            {"superframe.count", "0"},
            {"network.nodes", std::to_string(*rc::gen::inRange(2, 20))},
            {"protocol.algorithm",
             *rc::gen::element<const char*>("core", "multicast", "confirmed")},
            {"usrp.time_source", *rc::gen::element<const char*>("host", "network")},
            {"jammer.budget", std::to_string(*rc::gen::inRange(0, 300'000))}};
        const Plan plan(resolve_settings(Level::air, "", keys).protocol);
        RC_ASSERT(plan.step_at(plan.limit() - 1).end == plan.limit());

        keys.push_back({"superframe.slots",
                        std::to_string(plan.settings().superframes.slots.value_or(0))});
        const Settings stated = resolve_settings(Level::air, "", keys);
        RC_ASSERT(Plan(stated.protocol).limit() == plan.limit() &&
                  stated.warnings.empty());
    }));
}

QA_TEST(turns_are_counted_as_they_are_taken)
{
    const Superframes superframes{0, 10, {2, 0, 2, 5}};
    std::map<NodeId, std::uint64_t> taken;
    for (std::uint64_t index = 0; index < 11; ++taken[superframes.source_of(index++)])
        for (const NodeId node : {0, 1, 2, 5})
            CPPUNIT_ASSERT_EQUAL(taken[node], superframes.turns_before(index, node));
}

} // namespace gr::epicast
