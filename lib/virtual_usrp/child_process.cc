// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/child_process.h"

#include "text/words.h"

#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/exe.hpp>
#include <boost/process/extend.hpp>
#include <boost/process/search_path.hpp>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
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

std::vector<std::string> MemoryFile::take_lines()
{
    std::string text = read(d_taken);
    text.resize(text.rfind('\n') + 1);
    d_taken += text.size();
    if (!text.empty())
        fallocate(d_fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                  static_cast<off_t>(d_taken));
    std::vector<std::string> lines;
    for (std::string_view rest = text; !rest.empty();)
        lines.emplace_back(take_line(rest));
    return lines;
}

ChildProcess::ChildProcess(const std::string& program,
                           const std::vector<std::string>& arguments)
{
    namespace bp = boost::process;
    const auto in_child = [this, parent = getpid()](auto&) {
        // In a group of its own, it gets Ctrl-C once, from its parent.
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent ||
            dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) < 0 ||
            dup2(d_output.descriptor(), STDOUT_FILENO) < 0 ||
            dup2(d_errors.descriptor(), STDERR_FILENO) < 0)
            _exit(127);
    };
    const std::string path = program.find('/') == std::string::npos
                                 ? bp::search_path(program).string()
                                 : program;
    d_process = std::make_unique<bp::child>(bp::exe = path, bp::args = arguments,
                                            bp::extend::on_exec_setup = in_child);
}

ChildProcess::~ChildProcess()
{
    signal(SIGKILL);
    wait();
}

std::optional<int> ChildProcess::status()
{
    std::error_code ignored;
    return d_process->running(ignored) ? std::nullopt : std::optional(wait());
}

int ChildProcess::wait()
{
    std::error_code ignored;
    d_process->wait(ignored);
    const int state = d_process->native_exit_code();
    return WIFEXITED(state) ? WEXITSTATUS(state) : -WTERMSIG(state);
}

void ChildProcess::signal(int number)
{
    if (!status())
        kill(d_process->id(), number);
}

} // namespace gr::epicast
