// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/sweep_file.h"
#include "testing/qa.h"
#include "testing/scratch_folder.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

QA_TEST(a_sweep_gives_its_axes_in_order_with_absolute_paths)
{
    const ScratchFolder folder;
    const auto sweep = read_sweep_file(folder.file("s", R"(
        seed = 3
        network.nodes = 4
        message.file = "m.bin"
        [Sweep]
        Trials = 2e1
        engine = "Statistical"
        "network.nodes" = [2, 3]
        jammer.budget = [1e5, 1_000_000]
        "network.channels" = ["", 4]
        "jammer.file" = ["j.csv"])"));
    CPPUNIT_ASSERT(sweep.trials == 20U && sweep.engine == "statistical");
    CPPUNIT_ASSERT(sweep.settings ==
                   decltype(sweep.settings)(
                       {{"seed", "3"}, {"message.file", folder.path("m.bin")}}));
    const decltype(sweep.axes) axes = {{"network.nodes", {"2", "3"}},
                                       {"jammer.budget", {"100000", "1000000"}},
                                       {"network.channels", {"", "4"}},
                                       {"jammer.file", {folder.path("j.csv")}}};
    CPPUNIT_ASSERT(sweep.axes == axes);
    CPPUNIT_ASSERT(sweep.file_keys ==
                   std::vector<std::string>({"jammer.file", "message.file"}));
}

QA_TEST(a_faulty_or_oversized_sweep_is_refused_at_its_line)
{
    const ScratchFolder folder;
    const auto read = [&](const std::string& text) {
        read_sweep_file(folder.file("s", "[sweep]\n" + text));
    };
    QA_ASSERT_THROWS(read(""), input_error, "no [sweep] table");
    QA_ASSERT_THROWS(read("trails = 2"), input_error,
                     "s:2: unknown key 'trails'; did you mean trials?");
    QA_ASSERT_THROWS(read("seed = 2"), input_error, "takes a list");
    QA_ASSERT_THROWS(read("seed = []"), input_error, "takes a list");
    QA_ASSERT_THROWS(read("seed = [100, 1e2]"), input_error, "twice");
    QA_ASSERT_THROWS(read("network.nodes = [2, 1]"), input_error,
                     "s:2: network.nodes takes");
    std::string list = "[2";
    for (int value = 3; value < 402; ++value)
        list += "," + std::to_string(value);
    list += "]\n";
    QA_ASSERT_THROWS(read("seed = " + list + "network.nodes = " + list), input_error,
                     "s:3: the grid reaches 160,000 points");
    QA_ASSERT_THROWS(read("seed = " + list + "trials = 1e6"), input_error,
                     "400,000,000 trials");
}
