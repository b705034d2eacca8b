// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gr::epicast
{

/// The parts that belong with this program, found from its own path: in the build tree,
/// or under whatever prefix it was installed or moved to. A part may be missing.
struct Installation {
    std::string version;
    bool is_build_tree = false;
    std::filesystem::path program;
    std::filesystem::path python;         ///< the interpreter that has GNU Radio
    std::filesystem::path python_path;    ///< for PYTHONPATH: it holds gnuradio/epicast
    std::filesystem::path library_folder; ///< holds libgnuradio-epicast.so
    std::filesystem::path grc_blocks;     ///< for GRC_BLOCKS_PATH
    std::filesystem::path uhd_modules;    ///< for UHD_MODULE_PATH: holds the virtual USRP
};

const Installation& installation();

/// Puts `folder` first in a search path of this process and its children.
void prepend_to_search_path(const char* variable, const std::filesystem::path& folder);

/// Becomes `python -m module arguments...`, with our package on Python's path and the
/// working folder off it. Throws device_error if the interpreter or package is missing.
[[noreturn]] void exec_python_module(const std::string& module,
                                     const std::vector<std::string>& arguments);

} // namespace gr::epicast
