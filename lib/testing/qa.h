// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cppunit/extensions/HelperMacros.h>

#include <exception>
#include <string>

/// Defines and registers a test: QA_TEST(name) { ... }
/// CppUnit's own macro numbers its variable by line, which clashes in a unity build.
#define QA_TEST(name)                                                                    \
    struct name : CppUnit::TestFixture {                                                 \
        CPPUNIT_TEST_SUITE(name);                                                        \
        CPPUNIT_TEST(test_body);                                                         \
        CPPUNIT_TEST_SUITE_END();                                                        \
        void test_body();                                                                \
    };                                                                                   \
    const CppUnit::AutoRegisterSuite<name> name##_registration;                          \
    void name::test_body()

/// Passes if `statement` throws a `type` whose message holds `words`.
#define QA_ASSERT_THROWS(statement, type, words)                                         \
    do {                                                                                 \
        std::string qa_message = "nothing was thrown";                                   \
        try {                                                                            \
            statement;                                                                   \
        } catch (const type& qa_error) {                                                 \
            qa_message = qa_error.what();                                                \
        }                                                                                \
        CPPUNIT_ASSERT_MESSAGE(qa_message, qa_message.find(words) != std::string::npos); \
    } while (false)
