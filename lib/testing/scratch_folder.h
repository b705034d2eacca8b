// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace gr::epicast
{

/// An empty folder that goes away with the test.
class ScratchFolder
{
public:
    ScratchFolder() : d_path(std::filesystem::temp_directory_path() / "epicast-XXXXXX")
    {
        if (mkdtemp(d_path.data()) == nullptr)
            throw std::runtime_error("cannot make " + d_path);
    }
    ~ScratchFolder() { std::filesystem::remove_all(d_path); }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::string path(const std::string& name = "") const { return d_path + "/" + name; }

    /// Makes a file, and gives its path.
    std::string file(const std::string& name, const std::string& bytes) const
    {
        std::ofstream(path(name), std::ios::binary) << bytes;
        return path(name);
    }

private:
    std::string d_path;
};

} // namespace gr::epicast
