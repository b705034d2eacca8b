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

QA_TEST(a_header_says_which_column_is_the_power)
{
    auto high = measured(1);
    high.threshold_db = 50;
    for (const char* text :
         {"sample,rssi\n0,20\n1,80\n2,20\n", "RSSI;Time (s)\n20;0,5\n80;1\n20;1,5\n",
          "Site A, roof\ntime,lat,level [dBm]\n10:00:00,7,20\n10:00:01,7,80\n",
          "# index power\n0 20\n1 80\n", "RSSI, dBm\n20,5\n80,5\n",
          "Site A, roof\n20,5\n80,5\n", "Noise floor, 2.4 GHz\n49,5\n50,5\n",
          "Survey at 2.4 GHz\n20\n80\n", "Noise floor, roof\n49,5\n50,5\n",
          "Channel 11\n20\n80\n", "# 20\n20\n80\n20\n", "node,rssi\n70,20\n3,80\n",
          "sample,rssi\n-,-\nn/a,20\n1,80\n", "sample,rssi\n0,20\nsample,rssi\n1,80\n"})
        CPPUNIT_ASSERT_EQUAL_MESSAGE(text, "1:0 "s, cells_of(text, high));
}

QA_TEST(a_frequency_is_the_centre_of_its_bin_and_a_sweep_begins_where_the_first_recurs)
{
    for (const char* text :
         {"Frequency (Hz),Level (dBm)\n1000,-90\n2000,-10\n1000,-10\n2000,-90\n",
          "Power (dB);Freq (kHz)\n-10;2,0\n-90;1,0\n-90;2,0\n-10;1,0\n",
          "# a survey\n# frequency [Hz] power spectral density [dB/Hz]\n1e3 -90\n2e3 "
          "-10\n\n\n# again\n1e3 -10\n2e3 -90\n"}) {
        CPPUNIT_ASSERT_EQUAL_MESSAGE(text, "0:2 0:3 1:0 1:1 "s,
                                     cells_of(text, measured(4)));
        auto upper = measured(1);
        upper.low_hz = 1500;
        upper.high_hz = 2500;
        CPPUNIT_ASSERT_EQUAL_MESSAGE(text, "0:0 "s, cells_of(text, upper));
    }
    QA_ASSERT_THROWS(cells_of("Hz,dB\n1,0\n2,0\n2,0\n", measured(1)), input_error,
                     "f:4: this frequency comes twice");
}

QA_TEST(columns_with_no_header_are_read_only_if_they_are_plain_and_with_a_warning)
{
    CPPUNIT_ASSERT_EQUAL(
        "0:1 no header names the columns of f, so they are read as a frequency in Hz and a power"s,
        cells_of("433000000, -90\n433100000, -10\n", measured(2)));
    for (const char* text : {"0,20\n1,80\n2,20\n", "Nr,Pegel\n5,20\n9,80\n"})
        QA_ASSERT_THROWS(cells_of(text, measured(1)), input_error, "reads two ways");
}

QA_TEST(a_table_of_another_format_is_refused_with_the_formats)
{
    for (const char* text :
         {"-100,-101,-104,-102,-99,-98,-97,-96\n", "a,b,c,d,e,f,g\n1,2,10,40,30,5,6\n",
          "ch1 (dB),ch2 (dB)\n-90,-40\n", "channel,rssi\n11,-90\n",
          "freq,power (mW)\n1,2\n", "1714557600,-90\n1714557601,-90\n",
          "frequency\n868\n", "sample\n0\n1\n2\n", "no numbers\n"})
        QA_ASSERT_THROWS(cells_of(text, measured(1)), input_error, "rtl_power_fftw");
    QA_ASSERT_THROWS(cells_of("sample,rssi\n0,\n1,\n", measured(1)), input_error,
                     "f:2: expected 2 columns");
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
