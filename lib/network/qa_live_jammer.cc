// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/live_jammer.h"
#include "phy/interference_meter.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

/// Sixteen nodes use all eight channels.
Settings jammed_by(const std::string& strategy)
{
    return resolve_settings(Level::loopback, "",
                            {{"network.nodes", "16"},
                             {"jammer.strategy", strategy},
                             {"jammer.budget", "500"}});
}

} // namespace

QA_TEST(however_her_controls_move_she_jams_her_share_and_spends_her_budget_exactly)
{
    const Settings settings = jammed_by("uniform");
    CPPUNIT_ASSERT(rc::check([&] {
        LiveSchedule schedule(settings);
        ControlValues controls(settings);
        std::size_t left = 500;
        for (Slot slot = 0; slot < 200; slot += 10) {
            const int channels = *rc::gen::inRange(0, 9);
            controls.jammer_enabled = *rc::gen::arbitrary<bool>();
            controls.jammer_fraction = channels / 8.0;
            schedule.apply(controls);
            const std::size_t expected =
                std::min<std::size_t>(left, controls.jammer_enabled ? 10 * channels : 0);
            RC_ASSERT(schedule.play(slot, slot + 10).size() == expected);
            left -= expected;
            RC_ASSERT(schedule.next_jammed(slot + 10) == (left == 0 ? never : slot + 10));
        }
    }));
}

QA_TEST(her_mean_power_follows_the_control_whatever_the_waveform)
{
    const Settings settings = jammed_by("uniform");
    const Layout layout = layout_of(settings);
    LiveWaveform waveform(settings);
    ControlValues controls(settings);
    controls.jammer_power_db -= 7;
    for (const auto& entry : waveform_names.entries) {
        controls.jammer_waveform = entry.second;
        CPPUNIT_ASSERT(waveform.apply(controls));
        double energy = 0;
        for (Slot slot = 0; slot < 50; ++slot)
            for (const gr_complex sample :
                 waveform.burst(slot, {std::vector<Channel>{3}}))
                energy += std::norm(sample);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            -7,
            to_db(energy / (50.0 * layout.slot_samples()) / jam_channel_power(layout)),
            0.2);
    }
    controls.jammer_waveform = Waveform::noise;
    controls.jammer_power_db += 8;
    CPPUNIT_ASSERT(!waveform.apply(controls, 1));
}

QA_TEST(controls_refuse_what_their_keys_refuse_and_keep_their_value)
{
    LiveControls controls(jammed_by("keep_awake"));
    QA_ASSERT_THROWS(controls.set_jammer_power_db(500), input_error, "jammer.power_db");
    QA_ASSERT_THROWS(controls.set_snr_db(NAN), input_error, "channel.snr_db");
    QA_ASSERT_THROWS(controls.set_jammer_waveform("hum"), input_error, "chirp");
    QA_ASSERT_THROWS(controls.set_jammer_fraction(0.5), input_error, "keep_awake");
    CPPUNIT_ASSERT(
        controls.values().changed_from(ControlValues(jammed_by("keep_awake"))).empty());
}

QA_TEST(an_edited_scenario_moves_only_the_live_keys_that_were_edited)
{
    const Settings settings = jammed_by("uniform");
    LiveControls controls(settings);
    controls.set_snr_db(5);
    Settings edited = settings;
    edited.radio.jam.power_db = 3;
    CPPUNIT_ASSERT_EQUAL(std::string(), controls.follow(edited));
    edited.protocol.nodes = 4;
    CPPUNIT_ASSERT_EQUAL(std::size_t{0},
                         controls.follow(edited).find("network.nodes cannot change"));
    CPPUNIT_ASSERT_EQUAL(3.0, controls.values().jammer_power_db);
    CPPUNIT_ASSERT_EQUAL(5.0, controls.values().snr_db);
}
