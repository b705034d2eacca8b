// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/api.h>

#include <stdexcept>

namespace gr::epicast
{

/// A setting, file or argument that cannot be used. The program exits with status 2.
class EPICAST_API input_error : public std::invalid_argument
{
public:
    using std::invalid_argument::invalid_argument;
    ~input_error() override;
};

/// A fault of the radio, the disk or the installation. The program exits with status 3.
class EPICAST_API device_error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
    ~device_error() override;
};

} // namespace gr::epicast
