// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/radio_arguments.h"

#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>

namespace gr::epicast
{

namespace
{

double number(const std::string& name, const std::string& text, double min, double max)
{
    const auto value = parse_number(text);
    if (!value || *value < min || *value > max)
        throw input_error(fmt::format("{} takes a number from {:g} to {:g}, not {}", name,
                                      min, max, in_quotes(text)));
    return *value;
}

bool lacks_pps(const std::string& part)
{
    const std::vector<std::string> parts{"reference", "gps", "gpsdo", "lo", "pps"};
    if (std::find(parts.begin(), parts.end(), part) == parts.end())
        throw input_error("lacks takes one of " + joined(parts, ", ") + ", not " +
                          in_quotes(part));
    return part == "pps";
}

bool is_x3xx(const std::string& model)
{
    if (model != "b2xx" && model != "x3xx")
        throw input_error("model takes b2xx or x3xx, not " + in_quotes(model));
    return model == "x3xx";
}

void assign(RadioArguments& arguments, const std::string& name, const std::string& text)
{
    if (name == "late")
        arguments.late = number(name, text, 0, 1);
    else if (name == "overflows")
        arguments.overflows = number(name, text, 0, 1000);
    else if (name == "overflow_s")
        arguments.overflow_s = number(name, text, 1e-6, 1e4);
    else if (name == "host_error_s")
        arguments.host_error_s = number(name, text, 0, 60);
    else if (name == "silent_after_s")
        arguments.silent_after_s = number(name, text, 0, 1e6);
    else if (name == "lacks")
        arguments.has_pps = !lacks_pps(text);
    else if (name == "model")
        arguments.is_x3xx = is_x3xx(text);
    else if (name == "num_recv_frames")
        arguments.receive_frames = number(name, text, 1, 4096);
    else if (name == "num_send_frames")
        arguments.send_frames = number(name, text, 1, 4096);
    else if (name == "stall_s")
        arguments.stall_s = number(name, text, 0, 10);
    else if (name == "switching_us")
        arguments.switching_us = number(name, text, 0, 1e4);
    else if (name == "master_clock_rate")
        number(name, text, 1e6, 500e6);
    else
        throw input_error("the virtual USRP has no fault " + in_quotes(name) +
                          "; it has late, overflows, overflow_s, host_error_s, "
                          "silent_after_s, stall_s, switching_us, lacks, model, "
                          "num_recv_frames, num_send_frames and master_clock_rate");
}

std::map<std::string, std::string> pairs_in(const std::string& text)
{
    std::map<std::string, std::string> pairs;
    std::istringstream list(text);
    for (std::string pair; std::getline(list, pair, ',');) {
        const auto equals = std::min(pair.find('='), pair.size());
        if (!trimmed(pair).empty())
            pairs[std::string(trimmed(pair.substr(0, equals)))] =
                trimmed(pair.substr(std::min(equals + 1, pair.size())));
    }
    return pairs;
}

} // namespace

RadioArguments parse_radio_arguments(const std::string& text)
{
    RadioArguments arguments;
    for (const auto& [name, value] : pairs_in(text)) {
        if (name == "serial")
            arguments.serial = value;
        else if (name != "type" && name != "air")
            assign(arguments, name, value);
    }
    return arguments;
}

void check_faults(const std::string& text)
{
    RadioArguments unused;
    for (const auto& [name, value] : pairs_in(text))
        assign(unused, name, value);
}

} // namespace gr::epicast
