// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/trace_file.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;
using namespace std::string_literals;

namespace
{

/// The cells as "slot:channel ...", and then any warning.
std::string cells_of(const std::string& text,
                     const TraceSettings& settings = {"f"},
                     std::optional<std::uint64_t> budget = {})
{
    std::vector<std::string> warnings;
    std::string shown;
    for (const auto& cell : parse_trace(text, settings, budget, warnings))
        shown += std::to_string(cell.slot) + ":" + std::to_string(cell.channel) + " ";
    return warnings.empty() ? shown : shown + warnings.front();
}

TraceSettings measured(Channel channels) { return {"f", -50.0, 1, channels}; }

std::string row(int low_hz, const std::string& powers)
{
    return "2024-05-01, 10:00:00, " + std::to_string(low_hz) + ", " +
           std::to_string(low_hz + 200) + ", 100.00, 4, " + powers + "\n";
}

} // namespace

QA_TEST(a_table_reads_the_same_however_it_was_saved)
{
    for (const char* text :
         {"slot,channel\n2,0\n1000,1\n", "Slot;CHANNEL\n\n2;0\n;\n1e3;1,0",
          "sep=;\nslot;channel;\n2;0;\n1_000;1;\n",
          "\tslot\tchannel\n0\t2\t0\n1\t1000\t1\n",
          "Jamming by slot and channel\n\nchannel,slot\n1,1000\n0,2\n0,2\n",
          "\"slot\", \"channel\",note\n\"2\", \"0\",\"a,b\"\n# later\n1000,1\n",
          "# slot channel\n2.0e+00 0.0e+00\n1.0e+03 1.0e+00\n",
          "slot  channel\n2     0\n1000  1\n",
          "slot,channel\n2,0\nslot,channel\n1000,1\n"})
        CPPUNIT_ASSERT_EQUAL_MESSAGE(text, "2:0 1000:1 "s, cells_of(text));
}

QA_TEST(a_faulty_table_is_refused_at_its_line)
{
    QA_ASSERT_THROWS(cells_of("1,2\n"), input_error, "f:1: found no header");
    QA_ASSERT_THROWS(cells_of("1,2\nslot,channel\n"), input_error,
                     "f:1: found no header");
    QA_ASSERT_THROWS(cells_of("slot,channel\n\n-1,2"), input_error,
                     "f:3: the slot must be");
    QA_ASSERT_THROWS(cells_of("slot,channel\n#N/A,1"), input_error,
                     "f:2: the slot must be");
    QA_ASSERT_THROWS(cells_of("slot,channel\n1,"), input_error,
                     "f:2: the channel is missing");
    QA_ASSERT_THROWS(cells_of("slot,channel\n1,000,2"), input_error, "more fields");
    QA_ASSERT_THROWS(cells_of("slot;channel\n1.000;2"), input_error, "reads two ways");
    QA_ASSERT_THROWS(cells_of("slot,channel,slot\n"), input_error, "two columns");
}

QA_TEST(a_reading_above_the_threshold_jams_every_channel)
{
    CPPUNIT_ASSERT_EQUAL(
        "1:0 1:1 4:0 4:1 "s,
        cells_of("RSSI (dBm)\n-98\n-49,5\n-50\nnan\n-3 \n\n", measured(2)));
    auto slow = measured(2);
    slow.slots_per_reading = 3;
    CPPUNIT_ASSERT_EQUAL("3:0 3:1 4:0 "s, cells_of("-98\n-40\n", slow, 3));
    QA_ASSERT_THROWS(cells_of("-98\n-40 dBm\n", slow), input_error,
                     "f:2: expected one reading");
    QA_ASSERT_THROWS(cells_of("-40 dBm\n-98\n", slow), input_error,
                     "f:1: expected one reading");
}

QA_TEST(a_sweep_is_one_reading_whatever_the_order_of_its_rows)
{
    const auto text = row(200, "-90, -10") + row(0, "-10, -90") + row(200, "-10, -90") +
                      row(0, "nan, -inf");
    CPPUNIT_ASSERT_EQUAL("0:0 0:3 1:2 "s, cells_of(text, measured(4)));
    CPPUNIT_ASSERT_EQUAL("0:0 0:1 0:6 0:7 1:4 1:5 "s, cells_of(text, measured(8)));
    auto part = measured(2);
    part.low_hz = 100;
    part.high_hz = 300;
    CPPUNIT_ASSERT_EQUAL("1:1 "s, cells_of(text, part));
    part.high_hz = 500;
    QA_ASSERT_THROWS(cells_of(text, part), input_error, "within the 0 to 400 Hz");
}

QA_TEST(the_value_that_rtl_power_adds_belongs_to_no_bin)
{
    CPPUNIT_ASSERT_EQUAL(
        "0:0 "s,
        cells_of(row(0, "-10, -90, -10") + row(200, "-90, -90, -90"), measured(4)));
}

QA_TEST(only_the_last_row_may_be_cut_short)
{
    const auto whole = row(0, "-10, -90"), cut = row(0, "-10");
    CPPUNIT_ASSERT_EQUAL("0:0 the last row of f is cut short, and is left out"s,
                         cells_of(whole + cut, measured(2)));
    QA_ASSERT_THROWS(cells_of(whole + cut + whole, measured(2)), input_error,
                     "f:2: the row holds fewer");
}
