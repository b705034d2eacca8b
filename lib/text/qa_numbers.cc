// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "text/numbers.h"

#include <rapidcheck.h>

using namespace gr::epicast;

QA_TEST(a_million_reads_the_same_in_every_spelling)
{
    for (const char* text :
         {"1000000", "1e6", "1E+06", "1_000_000", "1 000 000", "1,000,000", "1.000.000",
          "1'000'000", "1\u202f000\u202f000", " +1000000.0\t", "10000000e-1", "0,1e7",
          "1,000,000.00", "1.000.000,00"}) {
        CPPUNIT_ASSERT_MESSAGE(text, parse_integer(text) == 1'000'000U);
        CPPUNIT_ASSERT_MESSAGE(text, parse_number(text) == 1e6);
    }
}

QA_TEST(decimal_commas_and_typeset_minus_signs_are_read)
{
    CPPUNIT_ASSERT(parse_number("0,25") == 0.25);
    CPPUNIT_ASSERT(parse_number("0,125") == 0.125);
    CPPUNIT_ASSERT(parse_number("\u221285,5") == -85.5);
    CPPUNIT_ASSERT(parse_number("1.234,5") == 1234.5);
    CPPUNIT_ASSERT(parse_number("1,234.5") == 1234.5);
    CPPUNIT_ASSERT(parse_decimal_comma("-85,125") == -85.125);
}

QA_TEST(a_prefix_multiplies_exactly)
{
    CPPUNIT_ASSERT(rc::check([](std::uint32_t thousandths) {
        const std::string digits = std::to_string(thousandths / 1000) + "." +
                                   std::to_string(1000 + thousandths % 1000).substr(1);
        RC_ASSERT(parse_integer(without_unit(digits + "k", Unit::none)) == thousandths);
        RC_ASSERT(parse_integer(without_unit(digits + " GHz", Unit::hertz)) ==
                  thousandths * std::uint64_t{1'000'000});
        RC_ASSERT(parse_number(without_unit(digits + "e-3s", Unit::microseconds)) ==
                  thousandths);
    }));
    for (const char* text : {"k", "1kk", "1m", "1 Hz", "0x1G", "1,000k", "inf"})
        CPPUNIT_ASSERT_MESSAGE(text, !parse_number(without_unit(text, Unit::none)));
}

QA_TEST(what_reads_two_ways_is_not_guessed)
{
    CPPUNIT_ASSERT(!parse_number("1,500"));
    CPPUNIT_ASSERT(!parse_integer("10,000"));
    CPPUNIT_ASSERT(!parse_integer("10.000"));
    CPPUNIT_ASSERT(parse_number("1.500") == 1.5);
}

QA_TEST(what_is_not_a_number_is_refused)
{
    for (const char* text : {"", " ", "nan", "inf", "1e999", "1e", "--1", "+-1", "1 2",
                             "1,2,3", "_1", "1__0", "5 dB", "1.2.3", "e5", ".", "0x"}) {
        CPPUNIT_ASSERT_MESSAGE(text, !parse_number(text));
        CPPUNIT_ASSERT_MESSAGE(text, !parse_integer(text));
    }
}

QA_TEST(whole_numbers_are_exact_to_64_bits)
{
    CPPUNIT_ASSERT(parse_integer("18446744073709551615") == UINT64_MAX);
    CPPUNIT_ASSERT(parse_integer("9.007199254740993e15") == 9'007'199'254'740'993U);
    CPPUNIT_ASSERT(parse_integer("0xff") == 255U);
    for (const char* text : {"18446744073709551616", "2e19", "-1", "1.5", "1e-1"})
        CPPUNIT_ASSERT_MESSAGE(text, !parse_integer(text));
}

QA_TEST(numbers_that_we_write_read_back)
{
    CPPUNIT_ASSERT(rc::check([](std::uint64_t whole, double number) {
        whole |= 1U << 20U; // past the values whose one comma reads two ways
        RC_ASSERT(*parse_integer(with_commas(whole)) == whole);
        RC_ASSERT(*parse_number(number_text(number)) == number);
    }));
}

QA_TEST(durations_take_the_unit_that_suits_them)
{
    CPPUNIT_ASSERT_EQUAL(std::string("2.5 ms"), duration_text(2.5e-3));
    CPPUNIT_ASSERT_EQUAL(std::string("1 s"), duration_text(0.9999));
    CPPUNIT_ASSERT_EQUAL(std::string("55 days"), duration_text(1.9e9 * 2.5e-3));
}
