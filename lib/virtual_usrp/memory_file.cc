// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/memory_file.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <system_error>

namespace gr::epicast
{

MemoryFile::MemoryFile(const std::string& content) : d_fd(memfd_create("epicast", 0))
{
    const auto size = static_cast<ssize_t>(content.size());
    if (d_fd < 0 || fchmod(d_fd, S_IRUSR | S_IWUSR) != 0 ||
        write(d_fd, content.data(), content.size()) != size)
        throw std::system_error(errno, std::generic_category(),
                                "cannot make a file in memory");
}

MemoryFile::~MemoryFile() { close(d_fd); }

std::string MemoryFile::path() const { return "/proc/self/fd/" + std::to_string(d_fd); }

std::string MemoryFile::read(std::size_t from) const
{
    std::string content;
    std::array<char, 4096> part{};
    for (ssize_t size = 0;
         (size = pread(d_fd, part.data(), part.size(), from + content.size())) > 0;)
        content.append(part.data(), size);
    return content;
}

} // namespace gr::epicast
