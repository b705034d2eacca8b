// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

// Defined here so that each type has one identity across shared libraries.
input_error::~input_error() = default;
device_error::~device_error() = default;

} // namespace gr::epicast
