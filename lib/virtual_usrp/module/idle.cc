// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <memory>
#include <string_view>
#include <thread>

namespace gr::epicast
{

namespace
{

using namespace std::chrono_literals;

std::chrono::nanoseconds cpu_time(clockid_t clock)
{
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::chrono::nanoseconds cpu_time_of_other_threads()
{
    const auto all = cpu_time(CLOCK_PROCESS_CPUTIME_ID);
    return all - cpu_time(CLOCK_THREAD_CPUTIME_ID);
}

/// The line starts "id (name) state", and the name may hold brackets itself.
bool has_work(int tasks, const std::string& thread)
{
    const int fd = openat(tasks, (thread + "/stat").c_str(), O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    std::array<char, 48> start{};
    const ssize_t size = read(fd, start.data(), start.size());
    close(fd);
    const std::string_view line(start.data(), std::max<ssize_t>(size, 0));
    const auto name_end = line.rfind(") ");
    const auto state = name_end == line.npos ? "" : line.substr(name_end + 2, 1);
    return state == "R" || state == "D";
}

bool idle()
{
    const std::unique_ptr<DIR, int (*)(DIR*)> tasks(opendir("/proc/self/task"), closedir);
    if (!tasks)
        return true;
    const auto before = cpu_time_of_other_threads();
    const std::string self = std::to_string(gettid());
    while (const dirent* task = readdir(tasks.get()))
        if (task->d_name[0] != '.' && task->d_name != self &&
            has_work(dirfd(tasks.get()), task->d_name))
            return false;
    // A thread that ran meanwhile may have woken one that was seen asleep.
    return cpu_time_of_other_threads() - before < 5us;
}

} // namespace

bool wait_until_idle(Wall::time_point deadline)
{
    for (auto pause = 50us; !idle(); pause = std::min(2 * pause, 1000us)) {
        if (Wall::now() >= deadline)
            return false;
        std::this_thread::sleep_for(pause);
    }
    return true;
}

} // namespace gr::epicast
