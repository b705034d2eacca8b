// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/sigmf_files.h"

#include "recording/sigmf.h"
#include "text/encoding.h"
#include "text/file.h"
#include "text/words.h"

#include <archive.h>
#include <archive_entry.h>

#include <filesystem>
#include <fstream>
#include <memory>

namespace gr::epicast
{

namespace
{

namespace fs = std::filesystem;

constexpr std::size_t max_metadata_bytes = 256 * mebibyte;

/// Walks the files of a tar or zip archive. Nothing is unpacked to disk.
class Archive
{
public:
    explicit Archive(std::string path)
        : d_path(std::move(path)), d_reader(archive_read_new(), archive_read_free)
    {
        archive_read_support_format_tar(d_reader.get());
        archive_read_support_format_zip(d_reader.get());
        archive_read_support_filter_gzip(d_reader.get());
        archive_read_support_filter_xz(d_reader.get());
        if (archive_read_open_filename(d_reader.get(), d_path.c_str(), 64 * kibibyte) !=
            ARCHIVE_OK)
            fail();
    }

    /// Moves to the next file whose name ends so; false if there is none.
    bool find(const std::string& ending)
    {
        for (;;) {
            const int status = archive_read_next_header(d_reader.get(), &d_entry);
            if (status == ARCHIVE_EOF)
                return false;
            if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
                fail();
            // macOS adds a hidden twin of each file.
            if (ends_with("/" + entry_name(), ending) &&
                !starts_with(fs::path(entry_name()).filename().string(), "._"))
                return true;
        }
    }

    std::string entry_name() const
    {
        const char* name = archive_entry_pathname(d_entry);
        return name != nullptr ? name : "";
    }
    std::uint64_t entry_size() const { return archive_entry_size(d_entry); }

    void read(char* bytes, std::size_t size) const
    {
        for (la_ssize_t got = 0; size > 0; bytes += got, size -= got)
            if (got = archive_read_data(d_reader.get(), bytes, size); got <= 0)
                fail();
    }

private:
    [[noreturn]] void fail() const
    {
        const char* cause = archive_error_string(d_reader.get());
        throw input_error("cannot read the archive " + d_path + ": " +
                          (cause != nullptr ? cause : "it is cut short"));
    }

    std::string d_path;
    std::shared_ptr<archive> d_reader;
    archive_entry* d_entry = nullptr;
};

/// Empty if `name` stands for two plain files.
std::string archive_named(const std::string& name)
{
    std::error_code ignored;
    if (fs::exists(SigmfPaths(name).meta, ignored))
        return "";
    for (const char* ending : {".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"}) {
        if (ends_with(name, ending))
            return name;
        if (fs::exists(name + ending, ignored))
            return name + ending;
    }
    return "";
}

} // namespace

void InputStream::skip(std::uint64_t bytes) const
{
    std::vector<char> unused(std::min<std::uint64_t>(bytes, mebibyte));
    for (; bytes > 0; bytes -= std::min<std::uint64_t>(bytes, unused.size()))
        read(unused.data(), std::min<std::uint64_t>(bytes, unused.size()));
}

SigmfFiles::SigmfFiles(const std::string& name)
    : d_archive(archive_named(name)), d_meta(SigmfPaths(name).meta)
{
    if (d_archive.empty()) {
        d_metadata = read_text(d_meta, max_metadata_bytes);
        return;
    }
    Archive archive(d_archive);
    if (!archive.find(".sigmf-meta"))
        throw input_error(d_archive + " holds no .sigmf-meta file");
    if (archive.entry_size() > max_metadata_bytes)
        throw input_error(d_archive + ": its metadata is over the limit of 256 MiB");
    d_meta = archive.entry_name();
    std::string bytes(archive.entry_size(), '\0');
    archive.read(bytes.data(), bytes.size());
    d_metadata = decode_text(std::move(bytes), d_archive);
    if (archive.find(".sigmf-meta"))
        throw input_error(d_archive +
                          " holds several recordings; unpack it, and name one");
}

InputStream SigmfFiles::open_data(const std::string& dataset) const
{
    const std::string path = dataset.empty()
                                 ? SigmfPaths(d_meta).data
                                 : fs::path(d_meta).replace_filename(dataset).string();
    if (!d_archive.empty()) {
        const auto archive = std::make_shared<Archive>(d_archive);
        if (!archive->find("/" + path))
            throw input_error(d_archive + " holds no " + in_quotes(path));
        return {d_archive, archive->entry_size(),
                [archive](char* bytes, std::size_t size) { archive->read(bytes, size); }};
    }
    return open_file(path);
}

InputStream open_file(const std::string& path)
{
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (error)
        throw input_error("cannot read " + path + ": " + error.message());
    const auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
    return {path, size, [file, path](char* bytes, std::size_t count) {
                if (!file->read(bytes, static_cast<std::streamsize>(count)))
                    throw input_error("cannot read " + path);
            }};
}

} // namespace gr::epicast
