// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/checks.h"

#include "text/words.h"
#include "virtual_usrp/child_process.h"

#include <dlfcn.h>

#include <system_error>

namespace gr::epicast
{
namespace
{

namespace fs = std::filesystem;
using Severity = Finding::Severity;

struct Answer {
    bool started = false;
    bool succeeded = false;
    std::string last_line; ///< what a script printed, or the exception that ended it
};

/// Runs Python `code`, which finds `argument` in sys.argv[1].
Answer
ask(const std::string& python, const std::string& code, const std::string& argument = "")
{
    const std::string preamble = "import os, signal, sys\n"
                                 "signal.alarm(120)\n"
                                 "sys.path[:] = filter(None, sys.path)\n";
    try {
        ChildProcess process(python, {"-c", preamble + code, argument});
        if (process.wait() == 0) {
            const std::string output(trimmed(process.output()));
            return {true, true, output.substr(output.rfind('\n') + 1)};
        }
        const std::vector<std::string> errors = process.new_messages();
        return {true, false, errors.empty() ? "" : errors.back()};
    } catch (const std::system_error&) {
        return {};
    }
}

std::string export_line(const std::string& variable, const fs::path& folder)
{
    std::string quoted;
    for (const char c : folder.string())
        quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return "export " + variable + "='" + quoted + "'${" + variable + ":+:$" + variable +
           "}";
}

Finding check_library(const Installation& parts)
{
    const auto name =
        "libgnuradio-epicast.so." + parts.version.substr(0, parts.version.find('.'));
    const auto path = parts.library_folder / name;
    // Asked first, since a library that is already loaded is found by its name alone.
    const bool is_on_path = dlopen(name.c_str(), RTLD_LAZY) != nullptr;
    if (dlopen(path.c_str(), RTLD_NOW) == nullptr)
        return {"library", Severity::fault, dlerror(),
                "Build and install again, against the GNU Radio that is installed now."};
    if (is_on_path || parts.is_build_tree)
        return {"library", Severity::ok, path};
    return {"library", Severity::advice,
            path.string() +
                " is not on the loader's path, which C++ programs without an RPATH need",
            "Run ldconfig as root if that is a system folder, or: " +
                export_line("LD_LIBRARY_PATH", parts.library_folder)};
}

Finding check_python(const Installation& parts)
{
    const auto answer = ask(parts.python, "from gnuradio import gr; print(gr.version())");
    if (answer.succeeded)
        return {"Python", Severity::ok,
                parts.python.string() + " has GNU Radio " + answer.last_line};
    return {"Python", Severity::fault,
            parts.python.string() + (answer.started
                                         ? " cannot import GNU Radio: " + answer.last_line
                                         : " cannot be run"),
            "Unset PYTHONHOME and PYTHONPATH, or build again with "
            "-DEPICAST_PYTHON_EXECUTABLE set to the Python that has GNU Radio."};
}

Finding check_python_on_path(const Installation& parts)
{
    const auto answer = ask("python3", "import gnuradio.gr; print(sys.executable)");
    if (answer.succeeded)
        return {"python3", Severity::ok, answer.last_line + " has GNU Radio"};
    return {"python3", Severity::advice,
            "the python3 on PATH is the wrong Python: it has no GNU Radio, as is usual "
            "with pyenv, conda or a venv",
            "Run your scripts with " + parts.python.string()};
}

std::string cure_for_import(const std::string& error, const Installation& parts)
{
    const auto says = [&](const char* words) { return error.find(words) != error.npos; };
    if (says("unknown base type") || says("pybind11"))
        return "The module and GNU Radio were built with different versions of pybind11 "
               "or of the compiler. Build again with your distribution's pybind11, not "
               "one from pip or conda.";
    if (says("cannot open shared object"))
        return "A library is not on the loader's path. Run ldconfig as root, or: " +
               export_line("LD_LIBRARY_PATH", parts.library_folder);
    if (says("undefined symbol"))
        return "It was built for another release of GNU Radio or of this module. Remove "
               "older installations, and build again.";
    return "It is missing, or was built for another Python. Build and install again with "
           "-DEPICAST_PYTHON=ON.";
}

Finding check_module(const Installation& parts)
{
    const std::string locate = "from gnuradio import epicast\n"
                               "print(os.path.dirname(epicast.__file__))";
    const auto ours = ask(parts.python, "sys.path.insert(0, sys.argv[1])\n" + locate,
                          parts.python_path);
    if (!ours.succeeded)
        return {"module", Severity::fault,
                "`from gnuradio import epicast` fails: " + ours.last_line,
                cure_for_import(ours.last_line, parts)};
    std::error_code ignored;
    if (!fs::equivalent(ours.last_line, parts.python_path / "gnuradio" / "epicast",
                        ignored))
        return {"module", Severity::fault,
                "another copy, in " + ours.last_line + ", hides this one",
                "Uninstall that copy: Python prefers the one beside GNU Radio, whatever "
                "PYTHONPATH says."};
    const auto usual = ask(parts.python, locate);
    if (usual.succeeded && fs::equivalent(usual.last_line, ours.last_line, ignored))
        return {"module", Severity::ok, ours.last_line};
    return {"module", Severity::advice,
            usual.succeeded
                ? "your scripts and GRC import another copy, in " + usual.last_line
                : "it imports, but your scripts and GRC will not find it",
            export_line("PYTHONPATH", parts.python_path)};
}

Finding check_grc(const Installation& parts)
{
    if (!fs::exists(parts.grc_blocks / "epicast_node.block.yml"))
        return {"GRC blocks", Severity::fault,
                "they are not in " + parts.grc_blocks.string(), "Install again."};
    const auto answer =
        ask(parts.python,
            "from gnuradio import gr\n"
            "from gnuradio.grc.core.Config import Config\n"
            "paths = Config(gr.version(), prefs=gr.prefs()).block_paths\n"
            "sys.exit(not any(os.path.samefile(p, sys.argv[1]) for p in paths))",
            parts.grc_blocks);
    if (answer.succeeded)
        return {"GRC blocks", Severity::ok, parts.grc_blocks};
    return {"GRC blocks", Severity::advice,
            "GRC does not look in " + parts.grc_blocks.string(),
            export_line("GRC_BLOCKS_PATH", parts.grc_blocks)};
}

Finding check_reports(const Installation& parts)
{
    const auto answer =
        ask(parts.python, "from importlib.util import find_spec\n"
                          "names = 'numpy', 'scipy', 'matplotlib', 'jinja2', 'tqdm'\n"
                          "print(*('python3-' + n for n in names if not find_spec(n)))");
    if (answer.last_line.empty())
        return {"reports", Severity::ok,
                "the Python packages of `sweep` and `report` are there"};
    return {"reports", Severity::fault, "`sweep` and `report` lack Python packages",
            "apt-get install " + answer.last_line};
}

Finding check_virtual_usrp(const Installation& parts)
{
    const auto module = parts.uhd_modules / "libepicast-virtual-usrp.so";
    if (dlopen(module.c_str(), RTLD_NOW) != nullptr)
        return {"virtual USRP", Severity::ok, module};
    return {"virtual USRP", Severity::fault, dlerror(),
            "Build and install again, against the UHD that is installed now."};
}

} // namespace

std::vector<Finding> check_installation(const Installation& parts)
{
    std::vector<Finding> findings = {check_library(parts), check_virtual_usrp(parts),
                                     check_python(parts)};
    if (findings.back().severity == Severity::ok)
        for (const auto check :
             {check_python_on_path, check_module, check_grc, check_reports})
            findings.push_back(check(parts));
    return findings;
}

} // namespace gr::epicast
