// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/checks.h"
#include "frame/command.h"
#include "frame/console.h"
#include "text/words.h"

#include <fmt/core.h>
#include <uhd/device.hpp>

namespace gr::epicast
{
namespace
{

using Verdict = Finding::Verdict;

Finding probe(const std::string& device)
{
    std::vector<std::string> radios;
    for (const auto& address : uhd::device::find(device, uhd::device::USRP))
        radios.push_back(address.to_string());
    if (!radios.empty())
        return {"radios", Verdict::ok, joined(radios, "; ")};
    return {"radios", Verdict::fault, "UHD found no USRP",
            "Check the cable and the power. On USB, run uhd_images_downloader and "
            "install UHD's udev rules; on Ethernet, put the host on the radio's subnet."};
}

int run(const Arguments& arguments)
{
    const auto& parts = installation();
    print(fmt::format("epicast {}, {} {}\n\n", parts.version,
                      parts.is_build_tree ? "built as" : "installed as",
                      parts.program.string()));
    auto findings = check_installation(parts);
    if (arguments.has("probe") || arguments.has("device"))
        findings.push_back(probe(arguments.text("device")));

    int faults = 0;
    for (const auto& finding : findings) {
        constexpr std::array labels = {"ok", "advice", "FAULT"};
        print(fmt::format("{:<8}{:<14}{}\n",
                          labels.at(static_cast<std::size_t>(finding.verdict)),
                          finding.subject, finding.found));
        if (!finding.cure.empty())
            print(fmt::format("{:22}{}\n", "", finding.cure));
        faults += finding.verdict == Verdict::fault;
    }
    print(faults ? fmt::format("\nFaults: {}.\n", faults) : "\nNo faults.\n");
    return faults ? exit_fault : exit_success;
}

Command command()
{
    Command doctor{"doctor", Command::Group::reference, "check the installation"};
    doctor.details =
        "Checks the library, Python, GRC and the virtual USRP, and names the cure for "
        "what is wrong. It looks for radios only when asked, and never transmits.";
    doctor.options = {
        {"probe", "", "Also looks for USRPs, on USB and on the network."},
        {"device", "ARGS", "Looks only for the USRPs that these UHD arguments match."}};
    doctor.run = run;
    return doctor;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
