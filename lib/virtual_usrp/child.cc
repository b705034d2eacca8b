// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/child.h"

#include "text/words.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <system_error>

namespace gr::epicast
{

Child::Child(const std::vector<std::string>& arguments)
{
    const std::string program = std::filesystem::read_symlink("/proc/self/exe");
    std::vector<char*> argv{const_cast<char*>(program.c_str())};
    for (const std::string& argument : arguments)
        argv.push_back(const_cast<char*>(argument.c_str()));
    argv.push_back(nullptr);

    const pid_t parent = getpid();
    d_pid = fork();
    if (d_pid < 0)
        throw std::system_error(errno, std::generic_category(), "cannot start a process");
    if (d_pid > 0)
        return;
    // In a group of its own, it gets Ctrl-C once, from its parent.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent && dup2(d_output.descriptor(), STDOUT_FILENO) >= 0 &&
        dup2(d_errors.descriptor(), STDERR_FILENO) >= 0)
        execv(program.c_str(), argv.data());
    _exit(127);
}

Child::~Child()
{
    signal(SIGKILL);
    while (!d_status && waitpid(d_pid, nullptr, 0) < 0 && errno == EINTR) {
    }
}

std::optional<int> Child::status()
{
    int state = 0;
    if (!d_status && waitpid(d_pid, &state, WNOHANG) == d_pid)
        d_status = WIFEXITED(state) ? WEXITSTATUS(state) : -WTERMSIG(state);
    return d_status;
}

void Child::signal(int number)
{
    if (!status())
        kill(d_pid, number);
}

std::vector<std::string> Child::new_messages()
{
    std::string text = d_errors.read(d_errors_read);
    text.resize(text.rfind('\n') + 1);
    d_errors_read += text.size();
    std::vector<std::string> lines;
    for (std::string_view rest = text; !rest.empty();)
        lines.emplace_back(take_line(rest));
    return lines;
}

} // namespace gr::epicast
