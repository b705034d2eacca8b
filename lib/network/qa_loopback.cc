// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/loopback.h"
#include "results/json.h"
#include "scenario/resolve.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

Settings jammed_trio(const std::string& budget)
{
    return resolve_settings(
        Level::loopback, "",
        {{"network.nodes", "3"}, {"jammer.budget", budget}, {"protocol.lookahead", "2"}});
}

} // namespace

QA_TEST(samples_give_the_slot_models_result)
{
    const Settings settings = jammed_trio("200");
    const Result sampled = run_loopback(settings);
    Result expected = sampled;
    expected.run = run_trial({Plan(settings.protocol), settings.jammer}, settings.seed);

    CPPUNIT_ASSERT(sampled.run.outcome == Outcome::success);
    CPPUNIT_ASSERT_EQUAL(result_json(expected), result_json(sampled));
}

QA_TEST(any_node_can_be_the_source)
{
    Settings settings = jammed_trio("200");
    settings.protocol.broadcast.source = 2;
    settings.protocol.superframes.sources = {2};
    const Result sampled = run_loopback(settings);
    Result expected = sampled;
    expected.run = run_trial({Plan(settings.protocol), settings.jammer}, settings.seed);
    CPPUNIT_ASSERT(sampled.run.outcome == Outcome::success &&
                   sampled.run.nodes[2].informed_at == Slot{0});
    CPPUNIT_ASSERT_EQUAL(result_json(expected), result_json(sampled));
}

QA_TEST(threads_change_nothing_on_a_channel_that_loses_frames)
{
    const Settings settings = resolve_settings(
        Level::loopback, "",
        {{"network.nodes", "8"}, {"protocol.max_slots", "400"}, {"channel.snr_db", "2"}});
    const Result alone = run_loopback(settings, {{}, 1});
    CPPUNIT_ASSERT(alone.iq->radio.at("frames_lost") > 0);
    CPPUNIT_ASSERT_EQUAL(result_json(alone),
                         result_json(run_loopback(settings, {{}, 5})));
}

QA_TEST(a_stopped_run_gives_its_result_so_far)
{
    std::atomic<bool> stop = false;
    LoopbackOptions options;
    options.run.stop = &stop;
    options.run.sink = [&](const Event& event) { stop = event.slot >= 50; };
    const RunResult run = run_loopback(jammed_trio("1e7"), options).run;

    CPPUNIT_ASSERT(run.outcome == Outcome::interrupted);
    CPPUNIT_ASSERT(run.slots > 50);
    CPPUNIT_ASSERT_EQUAL(2 * run.slots, run.jammer_cost);
}

QA_TEST(a_sink_that_fails_ends_the_run_with_its_cause)
{
    LoopbackOptions options;
    options.run.sink = [](const Event&) { throw device_error("the disk is full"); };
    QA_ASSERT_THROWS(run_loopback(jammed_trio("1e7"), options), device_error,
                     "disk is full");
}

} // namespace gr::epicast
