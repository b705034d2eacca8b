// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/console.h"
#include "scenario/key_file.h"
#include "text/output_file.h"

#include <gnuradio/epicast/errors.h>

#include <filesystem>

namespace gr::epicast
{
namespace
{

int run_keygen_command(const Arguments& arguments)
{
    stop_requested(); // a signal must not leave half a key
    const std::string& path = arguments.operands().front();
    std::error_code ignored;
    const auto there = std::filesystem::status(path, ignored);
    if (exists(there) && !is_regular_file(there))
        throw input_error(path + " is not a file, so it could not keep a key private");
    if (exists(there) && !arguments.has("force"))
        throw input_error(path + " exists already; --force replaces it");
    write_file(path, key_file_text(new_key()), 0600);
    print("Wrote a new key to " + path + ". Copy it to every node by a secure route.\n");
    return exit_success;
}

Command keygen_command()
{
    Command keygen{"keygen", Command::Group::hardware, "make a network's key"};
    keygen.details =
        "Writes 256 bits of the system's entropy to a file that only its owner "
        "can read. Nodes accept only frames made with the same key.";
    keygen.operands = {"FILE"};
    keygen.options = {{"force", "", "Replaces the file if it exists."}};
    keygen.run = run_keygen_command;
    return keygen;
}

const Registration keygen_registration(keygen_command());

} // namespace
} // namespace gr::epicast
