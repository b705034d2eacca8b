// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "testing/scratch_folder.h"
#include "text/encoding.h"
#include "text/file.h"
#include "text/output_file.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <sys/stat.h>

using namespace gr::epicast;
using namespace std::string_literals;

QA_TEST(long_utf16_keeps_characters_that_straddle_its_blocks)
{
    std::string wide("\xff\xfe"), expected;
    for (int i = 0; i < 200'000; ++i) {
        wide.append("a\0\x3d\xd8\xe1\xdc", 6);
        expected += "a\U0001F4E1";
    }
    CPPUNIT_ASSERT(decode_text(wide, "long.csv") == expected);
}

QA_TEST(every_encoding_and_line_end_gives_the_same_text)
{
    for (const auto& bytes :
         {"a=\xc3\xa9\nb\n"s,
          "\xef\xbb\xbf"
          "a=\xc3\xa9\r\nb\r\n"s,
          "a=\xc3\xa9\rb\r\x1a"s,
          "\xff\xfe"
          "a\0=\0\xe9\0\r\0\n\0b\0\n\0"s,
          "a\0=\0\xe9\0\n\0b\0\n\0"s, "\xfe\xff\0a\0=\0\xe9\0\n\0b\0\n"s,
          "\0a\0=\0\xe9\0\n\0b\0\n"s})
        CPPUNIT_ASSERT_EQUAL("a=\u00e9\nb\n"s, decode_text(bytes, "f"));
    CPPUNIT_ASSERT_EQUAL("a"s, decode_text("\xff\xfe\0\0a\0\0\0"s, "f"));
}

QA_TEST(a_stream_gives_the_same_lines_wherever_it_is_cut)
{
    for (const auto& bytes :
         {"a\n\n\U0001F4E1\nb"s, "\ufeffa\r\n\r\n\U0001F4E1\r\nb"s, "a\r\r\U0001F4E1\rb"s,
          "\xff\xfe\x61\0\r\0\n\0\n\0\x3d\xd8\xe1\xdc\r\0\n\0b\0"s,
          "\0a\0\n\0\n\xd8\x3d\xdc\xe1\0\n\0b"s.insert(0, "\xfe\xff"),
          "\xff\xfe\0\0a\0\0\0\n\0\0\0\n\0\0\0\xe1\xf4\1\0\n\0\0\0b\0\0\0"s})
        for (std::size_t size = 1; size <= bytes.size(); ++size) {
            StreamDecoder decoder("f");
            std::string text;
            for (std::size_t at = 0; at < bytes.size(); at += size)
                text += decoder.decode(bytes.substr(at, size));
            CPPUNIT_ASSERT_EQUAL("a\n\n\U0001F4E1\nb"s, text + decoder.decode(""));
        }
}

QA_TEST(a_stream_holds_back_no_line_and_names_what_is_not_text)
{
    CPPUNIT_ASSERT_EQUAL("y\n"s, StreamDecoder("f").decode("y\n"));
    CPPUNIT_ASSERT_EQUAL("y\n"s, StreamDecoder("f").decode("y\r"));
    QA_ASSERT_THROWS(StreamDecoder("f").decode("\x1f\x8b\x08\x08"), input_error,
                     "f is compressed");
    StreamDecoder broken("f");
    CPPUNIT_ASSERT_EQUAL("y\n"s, broken.decode("\xff\xfey\0\n\0\xe1\xdcz\0"s));
    QA_ASSERT_THROWS(broken.decode(""), input_error, "f: broken UTF-16LE");
}

QA_TEST(what_is_not_text_is_named)
{
    QA_ASSERT_THROWS(decode_text("\x1f\x8b\x08", "f"), input_error, "f is compressed");
    QA_ASSERT_THROWS(decode_text("PK\x03\x04", "f"), input_error, "spreadsheet");
    QA_ASSERT_THROWS(decode_text("first line\nsecond\0"s, "f"), input_error,
                     "f:2: holds a zero");
    QA_ASSERT_THROWS(decode_text("\xff\xfe\n\0a"s, "f"), input_error,
                     "f:2: broken UTF-16LE");
    QA_ASSERT_THROWS(require_utf8("a\ncaf\xe9\n", "f"), input_error,
                     "f:2: the byte '\\xe9'");
}

QA_TEST(quoted_text_cannot_drive_a_terminal_or_flood_it)
{
    CPPUNIT_ASSERT_EQUAL("'\\x1b[2J\u00e9\\xc2\\x9b'"s,
                         in_quotes("\x1b[2J\u00e9\xc2\x9b"));
    CPPUNIT_ASSERT(in_quotes(std::string(10'000, 'x')).size() < 70);
}

QA_TEST(reading_stops_at_the_limit_and_never_waits_for_nothing)
{
    const ScratchFolder folder;
    CPPUNIT_ASSERT_EQUAL("abc"s, read_bytes(folder.file("f", "abc"), 3));
    QA_ASSERT_THROWS(read_bytes(folder.path("f"), 2), input_error, "limit of 2 bytes");
    QA_ASSERT_THROWS(read_bytes(folder.path("none"), 9), input_error, "No such file");
    QA_ASSERT_THROWS(read_bytes(folder.path(), 9), input_error, "a folder");
    QA_ASSERT_THROWS(read_bytes("/dev/zero", 9), input_error, "a device");
    CPPUNIT_ASSERT_EQUAL(0, mkfifo(folder.path("pipe").c_str(), 0600));
    QA_ASSERT_THROWS(read_bytes(folder.path("pipe"), 9), input_error, "nothing writes");
}

QA_TEST(an_older_file_stays_until_the_new_one_is_whole)
{
    const ScratchFolder folder;
    const auto path = folder.file("f", "old");
    OutputFile(path).write("abandoned");
    CPPUNIT_ASSERT_EQUAL("old"s, read_bytes(path, 99));
    write_file(path, "new");
    CPPUNIT_ASSERT_EQUAL("new"s, read_bytes(path, 99));
    const std::filesystem::directory_iterator entries(folder.path());
    CPPUNIT_ASSERT_EQUAL(1L, std::distance(begin(entries), end(entries)));
}

QA_TEST(a_full_disk_is_a_fault_and_a_missing_folder_is_bad_input)
{
    QA_ASSERT_THROWS(write_file("/dev/full", "x"), device_error, "No space");
    QA_ASSERT_THROWS(write_file(ScratchFolder().path("no/f"), "x"), input_error,
                     "cannot write");
}
