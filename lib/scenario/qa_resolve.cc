// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/key_file.h"
#include "scenario/resolve.h"
#include "scenario/values.h"
#include "testing/qa.h"
#include "testing/scratch_folder.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

namespace
{

Settings with(const Assignments& overrides, Level level = Level::slots)
{
    return resolve_settings(level, "", overrides);
}

} // namespace

QA_TEST(a_misspelt_key_suggests_the_right_one)
{
    for (const char* name :
         {"network.ndoes", "netwrok.nodes", "nodes", "protocol.nodes", "node"})
        QA_ASSERT_THROWS(with({{name, "4"}}), input_error, "did you mean network.nodes?");
    QA_ASSERT_THROWS(with({{"channel.snr", "4"}}), input_error, "mean channel.snr_db?");
    QA_ASSERT_THROWS(with({{"colour", "4"}}), input_error, "`epicast keys`");
    QA_ASSERT_THROWS(with({{"protocol.algorithm", "multicats"}}), input_error,
                     "mean multicast?");
}

QA_TEST(every_key_reads_the_value_that_it_writes)
{
    Settings settings;
    const Keys keys(settings);
    for (const auto& key : keys.all()) {
        const auto before = key.get();
        CPPUNIT_ASSERT_MESSAGE(key.name,
                               &keys.find(key.name) == &key && !key.help.empty());
        if (!key.means_unset(value_text(before)))
            key.set(value_text(before));
        CPPUNIT_ASSERT_MESSAGE(key.name, key.get() == before);
    }
}

QA_TEST(the_values_in_force_resolve_to_themselves)
{
    for (const auto level : {Level::slots, Level::loopback, Level::air}) {
        const auto values = values_in_force(
            with({{"protocol.algorithm", "adv"}, {"jammer.budget", "1e3"}}, level));
        Assignments again;
        for (const auto& [key, value] : values)
            again.push_back({key, value_text(value)});
        CPPUNIT_ASSERT(values_in_force(with(again, level)) == values);
    }
}

QA_TEST(on_iq_the_protocol_is_limited_only_if_it_wants_more_than_the_radio_has)
{
    const auto on_iq = [](const Assignments& keys) {
        return with(keys, Level::loopback);
    };
    CPPUNIT_ASSERT(!on_iq({{"network.nodes", "16"}}).protocol.channels);
    CPPUNIT_ASSERT(on_iq({{"network.nodes", "17"}}).protocol.channels == 8U);
    CPPUNIT_ASSERT(on_iq({{"protocol.algorithm", "adv"}}).protocol.channels == 8U);
    CPPUNIT_ASSERT(!with({{"network.nodes", "17"}}).protocol.channels);
    CPPUNIT_ASSERT(on_iq({{"network.channels", "3"}}).radio.channels == 3U);
    QA_ASSERT_THROWS(on_iq({{"network.channels", "5"}, {"radio.channels", "4"}}),
                     input_error, "radio.channels = 4");
}

QA_TEST(the_capacity_follows_the_message_except_on_air)
{
    const auto capacity = [](std::size_t bytes, Level level) {
        return with({{"message.text", std::string(bytes, 'x')}}, level)
            .radio.payload_bytes;
    };
    CPPUNIT_ASSERT(capacity(32, Level::loopback) == 32U);
    CPPUNIT_ASSERT(capacity(33, Level::loopback) == 64U);
    CPPUNIT_ASSERT(capacity(256, Level::loopback) == 256U);
    QA_ASSERT_THROWS(capacity(257, Level::slots), input_error, "too long: 257 bytes");
    QA_ASSERT_THROWS(capacity(33, Level::air), input_error, "radio.payload_bytes");
}

QA_TEST(a_jammer_and_a_budget_imply_each_other)
{
    CPPUNIT_ASSERT(with({{"jammer.strategy", "Uniform"}}).jammer.budget == 10'000U);
    const auto implied = with({{"jammer.budget", "1e6"}});
    CPPUNIT_ASSERT(implied.jammer.strategy == &strategies::uniform);
    CPPUNIT_ASSERT(implied.protocol.budget_bound == 1'000'000U);
    const auto unused = with({{"jammer.strategy", "none"}, {"jammer.budget", "5"}});
    CPPUNIT_ASSERT(unused.warnings.at(0).find("jammer.budget has no effect") == 0);
}

QA_TEST(overrides_replace_the_file_and_paths_start_beside_it)
{
    const ScratchFolder folder;
    folder.file("m.bin", std::string("\0\xff", 2));
    const auto file = folder.file(
        "s.toml", "[Network]\nNodes = 1e1\nchannels = 2\n[message]\nfile = 'm.bin'");
    CPPUNIT_ASSERT(resolve_settings(Level::slots, file).message.bytes == Bytes({0, 255}));
    const auto changed = resolve_settings(
        Level::slots, file, {{"network.channels", ""}, {"message.text", "A"}});
    CPPUNIT_ASSERT(changed.protocol.nodes == 10U && !changed.protocol.channels);
    CPPUNIT_ASSERT(changed.message.bytes == Bytes({'A'}));
}

QA_TEST(a_fault_in_a_file_is_given_with_its_line)
{
    const ScratchFolder folder;
    const auto read = [&](const std::string& text) {
        resolve_settings(Level::slots, folder.file("s", "\n" + text));
    };
    QA_ASSERT_THROWS(read("network.nodes = 1"), input_error, "s:2: network.nodes takes");
    QA_ASSERT_THROWS(read("seed = 1\nSEED = 2"), input_error,
                     "s:3: 'seed' is already set");
    QA_ASSERT_THROWS(read("message.text = 1.50"), input_error,
                     "s:2: message.text takes text in");
    QA_ASSERT_THROWS(read("jammer.fraction = 0,5"), input_error, "write numbers as");
    QA_ASSERT_THROWS(read("jammer.fraction = nan"), input_error,
                     "s:2: jammer.fraction takes");
    QA_ASSERT_THROWS(read("format = 2"), input_error, "s:2: this release reads format 1");
    QA_ASSERT_THROWS(read("a.b.c.d.e.f.g.h.i.j = 1"), input_error,
                     "s:2: nested more deeply");
    QA_ASSERT_THROWS(read("jammer.strategy = ''"), input_error,
                     "s:2: jammer.strategy takes");
    read("seed =\u00a0"
         "1 # caf\xe9");
    read("message.text = '''[[[[[[[[[[..........'''' # ..........[[[[[[[[[[");
}

QA_TEST(the_key_comes_from_its_file_and_shows_nowhere)
{
    const ScratchFolder folder;
    FrameKey key;
    key.fill(0xab);
    const auto settings =
        with({{"usrp.key_file", folder.file("k", key_file_text(key))}}, Level::air);
    CPPUNIT_ASSERT(frame_key(settings) == key);
    for (const auto& [name, value] : values_in_force(settings))
        CPPUNIT_ASSERT_MESSAGE(name,
                               value_text(value).find("abababab") == std::string::npos);
    QA_ASSERT_THROWS(frame_key(with({}, Level::air)), input_error,
                     "usrp.key_file is required");
    QA_ASSERT_THROWS(read_key_file(folder.file("k", "key = abab")), input_error,
                     "k is not a key file");
}

QA_TEST(each_trial_has_its_own_seed_and_frame_key)
{
    const auto first = with({{"seed", "5"}}, Level::loopback),
               second = for_trial(first, 1);
    CPPUNIT_ASSERT(for_trial(second, 0).seed == 5U && second.seed != 5U);
    CPPUNIT_ASSERT(frame_key(first) != frame_key(second));
    CPPUNIT_ASSERT(value_of(values_in_force(second), "seed") == Value(std::uint64_t{5}));
}
