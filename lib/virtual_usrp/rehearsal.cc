// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/rehearsal.h"

#include "protocol/plan.h"
#include "results/json.h"
#include "results/result.h"
#include "scenario/key_file.h"
#include "scenario/keys.h"
#include "scenario/parts.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <ctime>
#include <random>

namespace gr::epicast
{

namespace
{

/// Setting the time from a PPS takes two pulses, and the stream must then settle.
constexpr std::uint64_t set_up_s = 3;
/// A process that has only lost its turn on a busy machine is waited for.
constexpr double patience_s = 20;
constexpr double time_to_end_s = 10;

bool has_jammer(const Settings& settings)
{
    return settings.jammer.strategy != &strategies::none;
}

Pacing completed(Pacing pacing, const Settings& settings)
{
    pacing.epoch = std::time(nullptr);
    pacing.radios = settings.protocol.nodes + (has_jammer(settings) ? 1 : 0);
    pacing.patience_s = patience_s;
    return pacing;
}

/// Processes in different containers may have one number and still share addresses.
std::string unique_name()
{
    return "rehearsal-" + std::to_string(getpid()) + "-" +
           std::to_string(std::random_device()());
}

/// The faults of each position, as device arguments that end in a comma.
std::vector<std::string> sorted_faults(const std::vector<std::string>& faults,
                                       const VirtualAir& air)
{
    std::vector<std::string> sorted(air.counts().size());
    for (const std::string& text : faults) {
        const auto colon = text.find(':');
        const std::string fault = text.substr(colon + 1);
        check_faults(fault);
        bool placed = false;
        for (std::size_t position = 0; position < sorted.size(); ++position) {
            if (colon == text.npos ? position + 1 < sorted.size()
                                   : text.substr(0, colon) == air.serial(position)) {
                sorted[position] += fault + ",";
                placed = true;
            }
        }
        if (!placed)
            throw input_error("the fault " + in_quotes(text) +
                              " is for neither a node's index nor `jammer`");
    }
    return sorted;
}

} // namespace

Rehearsal::Rehearsal(Settings settings,
                     Pacing pacing,
                     const std::vector<std::string>& faults)
    : d_settings(std::move(settings)),
      d_air(d_settings, unique_name(), completed(pacing, d_settings)),
      d_key(key_file_text(new_key())),
      d_message({d_settings.message.bytes.begin(), d_settings.message.bytes.end()})
{
    d_settings.usrp.device = d_air.device_arguments();
    d_settings.usrp.start_time = d_air.epoch() + set_up_s;
    d_settings.radio.noise_floor_db = {d_air.noise_floor_db()};
    d_settings.given.insert({"usrp.start_time", "radio.noise_floor_db",
                             "usrp.frequency_hz", "usrp.silence_timeout_s"});

    const auto faults_of = sorted_faults(faults, d_air);
    for (std::size_t position = 0; position < faults_of.size(); ++position)
        if (!is_jammer(position) || has_jammer(d_settings))
            d_radios.emplace_back(position, command_for(position, faults_of[position]));
}

bool Rehearsal::is_jammer(std::size_t position) const
{
    return position == d_settings.protocol.nodes;
}

/// Only the source is given the message, so the others can have it from the air alone.
std::vector<std::string> Rehearsal::command_for(std::size_t position,
                                                const std::string& faults)
{
    const std::string serial = d_air.serial(position);
    using Words = std::vector<std::string>;
    Words words = is_jammer(position)
                      ? Words{"jam", "--cabled-or-shielded"}
                      : Words{"node", "--index", serial, "--key", d_key.path()};
    if (position == 0)
        words.insert(words.end(), {"--message-file", d_message.path()});
    const Keys keys(d_settings);
    for (const std::string& name : d_settings.given)
        if (!starts_with(name, "message."))
            words.insert(words.end(),
                         {"--set", name + "=" + value_text(keys.find(name).get())});
    words.insert(words.end(), {"--json", "--quiet", "--device",
                               faults + d_air.device_arguments() + ",serial=" + serial});
    return words;
}

bool Rehearsal::step(const std::function<void(const std::string&)>& relay)
{
    d_air.run_for(0.05);
    for (Radio& radio : d_radios)
        if (!radio.ended)
            poll_process(radio, relay);

    const auto is_running = [](const Radio& radio) { return !radio.ended; };
    const auto first = std::find_if(d_radios.begin(), d_radios.end(), is_running);
    if (first != d_radios.end() && is_jammer(first->position))
        interrupt();
    if (d_kill_at && Wall::now() > *d_kill_at)
        for (Radio& radio : d_radios)
            radio.process.signal(SIGKILL);
    return first != d_radios.end();
}

void Rehearsal::poll_process(Radio& radio,
                             const std::function<void(const std::string&)>& relay)
{
    const std::string name =
        (is_jammer(radio.position) ? "" : "node ") + d_air.serial(radio.position);
    const auto status = radio.process.status();
    constexpr std::string_view prefix = "epicast: ";
    for (const std::string& line : radio.process.new_messages())
        relay(name + ": " + line.substr(starts_with(line, prefix) ? prefix.size() : 0));
    if (!status)
        return;
    radio.ended = air_seconds();
    d_air.do_without(radio.position);
    if (*status == 2)
        throw input_error(name + " refused its settings");
    if (*status < 0 && !d_kill_at)
        relay(name + " was ended by a signal: " + strsignal(-*status));
    d_faulted = d_faulted || *status > 2;
}

void Rehearsal::interrupt()
{
    if (d_kill_at)
        return;
    d_kill_at = seconds_from_now(time_to_end_s);
    for (Radio& radio : d_radios)
        radio.process.signal(SIGTERM);
}

double Rehearsal::air_seconds() const { return d_air.elapsed_seconds() - set_up_s; }

/// Her own figure; if she left none, what the schedule called for while she lived.
std::uint64_t Rehearsal::spent_by(const Radio& jammer) const
{
    if (const std::string json = jammer.process.output(); ends_with(json, "\n"))
        return parse_jam_report(json).cost;
    const double seconds = std::max(jammer.ended.value_or(air_seconds()), 0.0);
    return schedule_of(d_settings)
        ->spent_before(seconds / layout_of(d_settings).slot_seconds());
}

Result Rehearsal::result() const
{
    std::vector<Result> parts;
    for (const Radio& radio : d_radios) {
        const std::string json = radio.process.output();
        if (!is_jammer(radio.position) && ends_with(json, "\n"))
            parts.push_back(parse_result(json, "node " + d_air.serial(radio.position)));
    }
    Result whole = make_result(d_settings);
    whole.run.variant = Plan(d_settings.protocol).variant();

    whole = merged_result(std::move(whole), parts);

    if (has_jammer(d_settings)) {
        // She plays on until she is stopped; what fell after the last halt is left out.
        whole.run.jammer_cost =
            std::min(spent_by(d_radios.back()),
                     schedule_of(d_settings)->spent_before(whole.run.slots));
        whole.iq->radio["jammer_bursts"] = d_air.counts().back().bursts;
        whole.iq->radio["jammer_late_bursts"] = d_air.counts().back().late_bursts;
    }
    return whole;
}

} // namespace gr::epicast
