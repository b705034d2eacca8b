// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace gr::epicast
{

/// A file that is read from its start, and may lie in an archive.
struct InputStream {
    std::string name;
    std::uint64_t size = 0;
    /// Throws input_error unless it can give so many bytes.
    std::function<void(char*, std::size_t)> read;

    void skip(std::uint64_t bytes) const;
};

/// Throws input_error if it is no regular file.
InputStream open_file(const std::string& path);

/// The two files of a recording: side by side, or in a .sigmf archive, compressed or not.
/// Whatever is missing or unreadable throws input_error.
class SigmfFiles
{
public:
    /// The archive, either file, or their name without its ending.
    explicit SigmfFiles(const std::string& name);

    /// For messages.
    const std::string& metadata_name() const
    {
        return d_archive.empty() ? d_meta : d_archive;
    }
    const std::string& metadata() const { return d_metadata; }
    /// `dataset` is core:dataset, if the metadata names a file.
    InputStream open_data(const std::string& dataset) const;

private:
    std::string d_archive;
    std::string d_meta;
    std::string d_metadata;
};

} // namespace gr::epicast
