// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"

#include "cli/installation.h"
#include "scenario/resolve.h"
#include "usrp/requirements.h"
#include "virtual_usrp/wire.h"

#include <dlfcn.h>
#include <gnuradio/logger.h>
#include <pwd.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace gr::epicast
{
namespace
{

/// gr-uhd's source commands its device from a destructor, so losing it cannot be caught.
[[noreturn]] void on_uncaught_fault()
{
    std::string cause = "internal error";
    try {
        if (const auto fault = std::current_exception())
            std::rethrow_exception(fault);
    } catch (const std::exception& error) {
        cause = (is_device_fault(error) ? "lost contact with the device: "
                                        : "internal error: ") +
                std::string(error.what());
    } catch (...) {
        cause += " of an unknown kind";
    }
    std::fprintf(stderr, "epicast: %s\n", cause.c_str());
    std::_Exit(exit_fault);
}

/// UHD opens no device without HOME, which a service or a cron job may lack.
void find_home()
{
    if (const passwd* account = std::getenv("HOME") ? nullptr : getpwuid(geteuid()))
        setenv("HOME", account->pw_dir, /*overwrite=*/0);
}

void add(Command& command, std::initializer_list<Option> options)
{
    command.options.insert(command.options.end(), options);
}

} // namespace

void add_device_options(Command& command)
{
    add(command, {{"device", "ARGS", "", "usrp.device"},
                  {"frequency", "HZ", "", "usrp.frequency_hz"},
                  {"lo-offset", "HZ", "", "usrp.lo_offset_hz"},
                  {"rx-gain", "DB", "", "usrp.rx_gain_db"},
                  {"rx-antenna", "NAME", "", "usrp.rx_antenna"},
                  {"clock-source", "NAME", "", "usrp.clock_source"},
                  {"quiet", "", "Says nothing on standard error but what is wrong."}});
}

void add_run_options(Command& command, const char* gain_key)
{
    add_device_options(command);
    add(command, {{"tx-gain", "DB", "", gain_key},
                  {"tx-antenna", "NAME", "", "usrp.tx_antenna"},
                  {"time-source", "NAME", "", "usrp.time_source"},
                  {"start-time", "SECONDS", "", "usrp.start_time"},
                  {"out", "FILE", "Also writes the result there, as JSON."},
                  json_option()});
}

void add_pacing_options(Command& command)
{
    add(command,
        {{"strict", "",
          "The air's clock waits for nobody, so a slow host overflows and sends late."},
         {"speed", "X",
          "The clock's rate as a multiple of real time; without --strict, its limit."}});
}

Pacing requested_pacing(const Arguments& arguments, std::optional<double> default_speed)
{
    Pacing pacing;
    pacing.strict = arguments.has("strict");
    pacing.speed = pacing.strict || arguments.has("speed")
                       ? arguments.number("speed", 1, {0.01, 1000})
                       : default_speed;
    return pacing;
}

Settings settings_of_any_radio(const Arguments& arguments,
                               const Assignments& fixed,
                               const Assignments& defaults)
{
    Assignments overrides = arguments.overrides();
    for (const char* key :
         {"usrp.key_file", "usrp.calibration_file", "radio.noise_floor_db"})
        overrides.push_back({key, ""});
    overrides.insert(overrides.end(), fixed.begin(), fixed.end());
    auto settings =
        resolve_settings(Level::air, arguments.scenario_file(), overrides, defaults);
    for (const auto& warning : settings.warnings)
        warn(warning);
    stop_requested();
    return settings;
}

Settings settings_of_virtual_air(const Arguments& arguments, const Assignments& defaults)
{
    return settings_of_any_radio(
        arguments, {{"usrp.device", std::string("type=") + wire::device_type}}, defaults);
}

// UHD reads its module path before main(), so that cannot be set from here.
bool load_virtual_usrp()
{
    const auto module = installation().uhd_modules / "libepicast-virtual-usrp.so";
    return dlopen(module.c_str(), RTLD_NOW) != nullptr;
}

UserInterface prepare_for_radio(const Arguments& arguments, Progress& progress)
{
    load_virtual_usrp(); // a real radio does not need it
    find_home();
    std::set_terminate(on_uncaught_fault);
    std::signal(SIGPIPE, SIG_IGN); // a run outlives whoever was reading its messages
    const bool quiet = arguments.has("quiet");
    if (quiet) {
        setenv("UHD_LOG_CONSOLE_LEVEL", "warning", /*overwrite=*/0);
        gr::logging::singleton().set_default_level(spdlog::level::warn);
    }

    UserInterface user;
    user.wants_to_stop = [&stop = stop_requested()] { return stop.load(); };
    user.tell = [&progress, quiet](const std::string& text) {
        progress.clear();
        if (!quiet)
            std::fprintf(stderr, "epicast: %s\n", text.c_str());
    };
    user.warn = [&progress](const std::string& text) {
        progress.clear();
        warn(text);
    };
    user.show_progress = [&progress, quiet](const std::string& line) {
        if (!quiet)
            progress.update([&] { return line; });
    };
    return user;
}

} // namespace gr::epicast
