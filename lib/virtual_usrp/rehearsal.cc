// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/rehearsal.h"

#include "protocol/plan.h"
#include "results/json.h"
#include "results/result.h"
#include "scenario/key_file.h"
#include "scenario/keys.h"
#include "scenario/parts.h"
#include "text/numbers.h"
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

/// Setting the time from a PPS takes two pulses, and the stream must then settle. Node
/// 0's time frames must fit even if its host is ahead.
std::uint64_t set_up_s(const Settings& settings)
{
    return settings.has_network_time()
               ? static_cast<std::uint64_t>(
                     std::ceil(time_lead_s + settings.usrp.host_error_s + 1))
               : 3;
}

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

/// The message, or else a list that was read from a pipe and so cannot be read again.
std::string message_file_text(const MessageSettings& message)
{
    if (!message.list)
        return {message.bytes.begin(), message.bytes.end()};
    std::string lines;
    for (const Bytes& line : *message.list)
        lines.append(line.begin(), line.end()) += '\n';
    return lines;
}

/// What the air decides is set, and so is what relays cannot work out without the
/// messages.
Settings on_this_air(Settings settings, const VirtualAir& air)
{
    settings.usrp.device = air.device_arguments();
    settings.usrp.start_time = air.epoch() + set_up_s(settings);
    settings.radio.noise_floor_db = {air.noise_floor_db()};
    settings.given.insert({"usrp.start_time", "radio.noise_floor_db", "usrp.frequency_hz",
                           "usrp.silence_timeout_s", "superframe.count",
                           "radio.payload_bytes", "radio.message_bytes"});
    return settings;
}

} // namespace

Rehearsal::Rehearsal(const Settings& settings,
                     Pacing pacing,
                     const std::vector<std::string>& faults)
    : d_air(settings, unique_name(), completed(pacing, settings)),
      d_settings(on_this_air(settings, d_air)), d_key(key_file_text(new_key())),
      d_message(message_file_text(settings.message)), d_merger(d_settings)
{
    const auto faults_of = sorted_faults(faults, d_air);
    for (std::size_t position = 0; position < faults_of.size(); ++position)
        if (!is_jammer(position) || has_jammer(d_settings))
            d_radios.emplace_back(position, command_for(position, faults_of[position]));
}

bool Rehearsal::is_jammer(std::size_t position) const
{
    return position == d_settings.protocol.nodes;
}

/// Only sources are given messages, so the others can have them from the air alone.
std::vector<std::string> Rehearsal::command_for(std::size_t position,
                                                const std::string& faults)
{
    const std::string serial = d_air.serial(position);
    using Words = std::vector<std::string>;
    Words words = is_jammer(position) ? Words{"jam", "--cabled-or-shielded"}
                                      : Words{"node", "--index", serial};
    if (!is_jammer(position) || d_settings.has_network_time())
        words.insert(words.end(), {"--key", d_key.path()});
    // With network time, the hosts are as far off as the scenario allows.
    const std::string host =
        d_settings.has_network_time()
            ? "host_error_s=" + number_text(d_settings.usrp.host_error_s) + ","
            : "";
    const MessageSettings& message = d_settings.message;
    if (d_settings.protocol.superframes.is_source(position) && !message.list)
        words.insert(words.end(), {"--message-file", d_message.path()});
    else if (d_settings.protocol.superframes.is_source(position))
        words.insert(words.end(),
                     {"--messages", std::filesystem::is_directory(message.list_file)
                                        ? message.list_file
                                        : d_message.path()});

    const Keys keys(d_settings);
    for (const std::string& name : d_settings.given)
        if (!starts_with(name, "message."))
            words.insert(words.end(),
                         {"--set", name + "=" + value_text(keys.find(name).get())});
    words.insert(words.end(),
                 {"--json", "--quiet", "--device",
                  host + faults + d_air.device_arguments() + ",serial=" + serial});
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
    for (const std::string& line : radio.process.new_output()) {
        if (is_jammer(radio.position)) {
            const JamReport report = parse_jam_report(line);
            d_jammer_reports[report.superframe.value_or(0)] = report;
        } else {
            d_merger.add(parse_result(line, name));
        }
    }
    if (!status)
        return;
    if (!is_jammer(radio.position))
        d_merger.close(radio.position);
    radio.ended = air_seconds();
    d_air.do_without(radio.position);
    if (*status == 2)
        throw input_error(name + " refused its settings");
    if (*status < 0 && !d_kill_at)
        relay(name + " was ended by a signal: " + strsignal(-*status));
    radio.has_failed = *status > 2 || (*status < 0 && !d_kill_at);
    radio.has_finished = *status == 0 && !d_kill_at;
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

double Rehearsal::air_seconds() const
{
    return d_air.elapsed_seconds() - static_cast<double>(set_up_s(d_settings));
}

std::vector<Result> Rehearsal::take_results()
{
    std::vector<Result> results;
    if (!d_settings.protocol.superframes.is_series() && !d_radios.back().ended)
        return results;
    while (std::optional<Result> result = d_merger.take()) {
        add_timing(*result);
        d_merged.push_back(std::move(*result));
    }
    for (; !d_merged.empty() && !awaits_jammer(d_merged.front()); d_merged.pop_front()) {
        if (has_jammer(d_settings))
            add_jamming(d_merged.front());
        results.push_back(std::move(d_merged.front()));
    }
    return results;
}

void Rehearsal::add_timing(Result& result)
{
    IqResult& iq = result.iq.value();
    for (const auto& [radio, error_us] : d_air.take_timing_errors_us()) {
        merge_peaks(iq.peaks, {{"max_timing_error_us", error_us}});
        if (radio < iq.radios.size())
            iq.radios[radio].peaks["max_timing_error_us"] = error_us;
        else
            iq.peaks["jammer_max_timing_error_us"] = error_us;
    }
}

/// After a report that she was interrupted, her exit status tells whether she failed.
bool Rehearsal::awaits_jammer(const Result& result) const
{
    if (!has_jammer(d_settings) || d_radios.back().ended)
        return false;
    const auto found = d_jammer_reports.lower_bound(result.run.superframe.value_or(0));
    return found == d_jammer_reports.end() || found->second.outcome != Outcome::success;
}

/// She plays on after the last halt, and that is left out. If she died before her report,
/// it is what her schedule called for while she lived.
std::uint64_t Rehearsal::spent_in(const Result& result, const JamReport* report) const
{
    const Plan plan =
        Plan(d_settings.protocol).for_superframe(result.run.superframe.value_or(0));
    const auto schedule = make_schedule(jammer_of(d_settings), plan, d_settings.seed);
    const Slot end = plan.first_slot() + result.run.slots;
    if (report != nullptr)
        return std::min(report->cost, schedule->spent_before(end));
    const std::optional<double> ended = d_radios.back().ended;
    if (!ended || d_air.counts().back().bursts == d_jammer_counted.bursts)
        return 0;
    return schedule->spent_before(std::min<Slot>(
        end, std::max(*ended, 0.0) / layout_of(d_settings).slot_seconds()));
}

void Rehearsal::add_jamming(Result& result)
{
    const std::uint64_t superframe = result.run.superframe.value_or(0);
    const auto found = d_jammer_reports.find(superframe);
    const JamReport* report = found == d_jammer_reports.end() ? nullptr : &found->second;
    result.run.jammer_cost = spent_in(result, report);

    IqResult& iq = result.iq.value();
    if (report != nullptr) {
        for (const auto& [name, count] : report->radio.counts)
            if (count > 0)
                iq.radio["jammer_" + name] = count;
        merge_peaks(iq.peaks, report->radio.peaks);
        for (const auto& [name, peak] : report->radio.peaks)
            iq.peaks["jammer_" + name] = peak;
    }
    const auto later = d_jammer_reports.upper_bound(superframe);
    const Radio& jammer = d_radios.back();
    if (report != nullptr ? jammer.has_failed && report->outcome != Outcome::success
                          : !jammer.has_finished || later != d_jammer_reports.end())
        iq.radio["jammer_missing"] = 1;
    d_jammer_reports.erase(d_jammer_reports.begin(), later);

    const RadioCounts& counts = d_air.counts().back();
    iq.radio["jammer_bursts"] = counts.bursts - d_jammer_counted.bursts;
    iq.radio["jammer_late_bursts"] = counts.late_bursts - d_jammer_counted.late_bursts;
    d_jammer_counted = counts;
}

} // namespace gr::epicast
