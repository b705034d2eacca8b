// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/checks.h"
#include "cli/command.h"
#include "cli/console.h"
#include "text/words.h"

#include <fmt/format.h>
#include <uhd/device.hpp>

namespace gr::epicast
{
namespace
{

using Severity = Finding::Severity;

Finding probe(const std::string& device)
{
    std::vector<std::string> radios;
    for (const auto& address : uhd::device::find(device, uhd::device::USRP))
        radios.push_back(address.to_string());
    if (!radios.empty())
        return {"radios", Severity::ok, joined(radios, "; ")};
    return {"radios", Severity::fault, "UHD found no USRP",
            "Check the cable and the power. On USB, run uhd_images_downloader and "
            "install UHD's udev rules; on Ethernet, put the host on the radio's subnet."};
}

int run_doctor_command(const Arguments& arguments)
{
    const auto& parts = installation();
    print(fmt::format("epicast {}, {} {}\n\n", parts.version,
                      parts.is_build_tree ? "built as" : "installed as",
                      parts.program.string()));
    auto findings = check_installation(parts);
    if (arguments.has("probe") || arguments.has("device"))
        findings.push_back(probe(arguments.text("device")));

    int faults = 0;
    const Names<Severity> labels = {
        {"ok", Severity::ok}, {"advice", Severity::advice}, {"FAULT", Severity::fault}};
    for (const auto& finding : findings) {
        print(fmt::format("{:<8}{:<14}{}\n", labels.of(finding.severity), finding.subject,
                          finding.found));
        if (!finding.cure.empty())
            print(fmt::format("{:22}{}\n", "", finding.cure));
        faults += finding.severity == Severity::fault;
    }
    print(faults ? fmt::format("\nFaults: {}.\n", faults) : "\nNo faults.\n");
    return faults ? exit_fault : exit_success;
}

Command doctor_command()
{
    Command doctor{"doctor", Command::Group::reference, "check the installation"};
    doctor.details =
        "Checks the library, Python, GRC and the virtual USRP, and names the cure for "
        "what is wrong. It looks for radios only when asked, and never transmits.";
    doctor.options = {
        {"probe", "", "Also looks for USRPs, on USB and on the network."},
        {"device", "ARGS", "Looks only for the USRPs that these UHD arguments match."}};
    doctor.run = run_doctor_command;
    return doctor;
}

const Registration doctor_registration(doctor_command());

} // namespace
} // namespace gr::epicast
