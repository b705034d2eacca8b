// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gr::epicast
{

/// A grid of experiments. Keys have their canonical names, paths are absolute, and values
/// are text as scenario::make takes it, where empty text leaves a key unset. So a point
/// is `settings` updated with one value of each axis, and needs no sweep file.
struct SweepFile {
    std::uint64_t trials = 1;
    /// One of `sim`, or "loopback".
    std::string engine = "exact";
    /// The scenario outside the [sweep] table, less the keys that the axes replace.
    std::map<std::string, std::string> settings;
    /// In the file's order. None is empty or holds a value twice.
    std::vector<std::pair<std::string, std::vector<std::string>>> axes;
    /// Those of the keys above that name a file.
    std::vector<std::string> file_keys;
};

/// Checks each value against its key, and the size of the grid. Throws input_error with
/// the file, the line and the cause.
SweepFile read_sweep_file(const std::string& path);

} // namespace gr::epicast
