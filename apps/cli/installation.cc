// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/installation.h"

#include "layout.h"

#include <gnuradio/epicast/errors.h>

#include <unistd.h>

#include <csignal>
#include <cstring>

namespace gr::epicast
{
namespace
{

namespace fs = std::filesystem;

Installation locate()
{
    Installation found;
    found.version = layout::version;
    found.python = layout::python;
    found.program = fs::read_symlink("/proc/self/exe");
    const auto folder = found.program.parent_path();
    found.is_build_tree = fs::exists(folder / "CMakeFiles");

    const auto part = [&](const fs::path& built, const fs::path& installed) {
        return (folder / (found.is_build_tree ? built : installed)).lexically_normal();
    };
    const fs::path source = layout::source_from_build;
    found.python_path = part("../python", layout::python_path);
    found.library_folder = part("../lib", layout::library);
    found.grc_blocks = part(source / "grc", layout::blocks);
    found.uhd_modules = part("../lib/virtual_usrp/modules", layout::modules);
    return found;
}

} // namespace

const Installation& installation()
{
    static const Installation found = locate();
    return found;
}

void prepend_to_search_path(const char* variable, const fs::path& folder)
{
    const char* rest = std::getenv(variable);
    const auto value = folder.string() + (rest && *rest ? std::string(":") + rest : "");
    setenv(variable, value.c_str(), /*overwrite=*/1);
}

void exec_python_module(const std::string& module,
                        const std::vector<std::string>& arguments)
{
    const auto& parts = installation();
    const auto package = parts.python_path / "gnuradio" / "epicast";
    if (!fs::exists(package / "__init__.py"))
        throw device_error("the Python package is not in " + package.string() +
                           "; build and install with EPICAST_PYTHON=ON");
    prepend_to_search_path("PYTHONPATH", parts.python_path);
    setenv("EPICAST_PROGRAM", parts.program.c_str(), /*overwrite=*/1);
    setenv("PYTHONSAFEPATH", "1", /*overwrite=*/1);

    std::vector<const char*> words = {parts.python.c_str(), "-m", module.c_str()};
    for (const auto& argument : arguments)
        words.push_back(argument.c_str());
    words.push_back(nullptr);
    // They wait until the module has its handlers, and unblocks them.
    sigset_t stop_signals;
    sigemptyset(&stop_signals);
    for (const int number : {SIGINT, SIGTERM, SIGHUP})
        sigaddset(&stop_signals, number);
    pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);
    execv(words.front(), const_cast<char* const*>(words.data()));
    throw device_error("cannot run " + parts.python.string() + ": " +
                       std::strerror(errno) +
                       "; `epicast doctor` checks the installation");
}

} // namespace gr::epicast
