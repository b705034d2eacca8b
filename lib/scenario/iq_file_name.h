// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::epicast
{

/// Whether the name is a SigMF file's or archive's, with its ending or without.
bool names_sigmf(const std::string& path);

/// The SigMF datatype that a raw file's ending stands for; empty if it is no such ending.
std::string datatype_of_ending(const std::string& path);

/// SigMF's name for a datatype as people give it: "cf32", "fc32" and "sc16" among others.
std::string sigmf_datatype(const std::string& name);

} // namespace gr::epicast
