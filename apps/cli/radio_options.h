// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "text/output_file.h"
#include "usrp/user_interface.h"
#include "virtual_usrp/air_clock.h"

namespace gr::epicast
{

/// --device, --frequency and the rest of what it takes to receive.
void add_device_options(Command& command);
/// Those, and what it takes to join a run and report on it. --tx-gain sets `gain_key`.
void add_run_options(Command& command, const char* gain_key);
/// --strict and --speed, for the virtual air.
void add_pacing_options(Command& command);
Pacing requested_pacing(const Arguments& arguments, std::optional<double> default_speed);

/// The scenario on air, without the key and the noise floor of any one radio. The user
/// cannot override what is `fixed`.
Settings settings_of_any_radio(const Arguments& arguments,
                               const Assignments& fixed = {},
                               const Assignments& defaults = {});
/// The same, whatever device the scenario names.
Settings settings_of_virtual_air(const Arguments& arguments,
                                 const Assignments& defaults = {});

/// Adds the device that ships with the program to UHD; false if it is missing or unfit.
bool load_virtual_usrp();

/// Makes the program ready to open a radio, and gives the interface to its user.
/// `progress` must outlive that.
UserInterface prepare_for_radio(const Arguments& arguments, Progress& progress);

/// The file that an option names, if it is given. A path that cannot be written is
/// refused when this is made, and not after a run has been spent.
class RequestedFile
{
public:
    RequestedFile(const Arguments& arguments, const std::string& option)
        : d_path(arguments.text(option))
    {
        if (!d_path.empty())
            const OutputFile never_committed(d_path);
    }

    void write(std::string_view bytes) const
    {
        if (!d_path.empty())
            write_file(d_path, bytes);
    }

private:
    std::string d_path;
};

} // namespace gr::epicast
