// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "usrp/requirements.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

// This check only reads text, so no argument here can make UHD search for a radio.
QA_TEST(arguments_that_name_no_device_are_refused)
{
    UsrpSettings usrp;
    usrp.frequency_hz = 2.45e9;
    for (const char* vague :
         {"", " ", ",", "serial=", "master_clock_rate=1e8", "a=b=c"}) {
        usrp.device = vague;
        QA_ASSERT_THROWS(require_device(usrp), input_error, "--device");
    }
    usrp.device = "type=epicast_virtual";
    CPPUNIT_ASSERT_NO_THROW(require_device(usrp));
    usrp.frequency_hz.reset();
    QA_ASSERT_THROWS(require_device(usrp), input_error, "--frequency");
}

} // namespace gr::epicast
