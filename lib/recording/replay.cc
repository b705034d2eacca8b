// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/replay.h"

#include "recording/sigmf_files.h"
#include "scenario/iq_file_name.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <cmath>

namespace gr::epicast
{
namespace
{

/// Only these are taken, so that a recording outlives the files its scenario named.
bool matters_to_receiver(const std::string& key)
{
    return starts_with(key, "radio.") || starts_with(key, "channel.") || key == "seed" ||
           key == "network.nodes" || key == "usrp.start_time" || key == "usrp.key_file";
}

Settings receiver_settings(const SigmfMetadata& metadata, const std::string& key_file)
{
    Assignments assignments = {{"message.text", ""}};
    for (const auto& [key, value] : metadata.scenario)
        if (const std::string text = value_text(value);
            matters_to_receiver(key) && !text.empty())
            assignments.push_back({key, text});
    if (!key_file.empty())
        assignments.push_back({"usrp.key_file", key_file});
    return for_trial(resolve_settings(metadata.level, "", assignments), metadata.trial);
}

/// The bytes to skip before each capture, and last those that follow them all.
std::vector<std::uint64_t>
gaps_in(const InputStream& data, const SigmfMetadata& metadata, std::size_t slot_samples)
{
    const std::uint64_t sample_bytes = metadata.format.sample_bytes();
    std::uint64_t left = data.size, next_sample = 0;
    const auto take = [&](std::uint64_t count, std::uint64_t bytes_each) {
        if (count > left / bytes_each)
            throw input_error(data.name +
                              " is cut short: it lacks slots that its metadata lists");
        left -= count * bytes_each;
        return count * bytes_each;
    };
    take(metadata.trailing_bytes, 1);
    std::vector<std::uint64_t> gaps;
    for (const auto& capture : metadata.captures) {
        const std::uint64_t first = capture.first_sample.value_or(next_sample);
        if (first < next_sample)
            throw input_error(data.name + ": its captures overlap");
        gaps.push_back(take(first - next_sample, sample_bytes) +
                       take(capture.header_bytes, 1));
        next_sample =
            first + take(capture.slots.count, slot_samples * sample_bytes) / sample_bytes;
    }
    gaps.push_back(left);
    return gaps;
}

} // namespace

bool is_own_recording(const std::string& name)
{
    if (!names_sigmf(name))
        return false;
    const SigmfFiles files(name);
    return parse_sigmf(files.metadata(), files.metadata_name()).has_scenario;
}

std::uint64_t
search_capture(const std::string& name,
               const StatedFormat& stated,
               const Settings& settings,
               const std::function<bool(const std::vector<FoundFrame>&)>& deliver)
{
    const Layout layout = layout_of(settings);
    IqFile file(name, stated, static_cast<double>(layout.sample_rate()));
    FrameSearch search(layout, frame_key(settings), run_id(settings));
    for (Samples samples; file.read(samples); samples.clear())
        if (!deliver(search.push(samples.data(), samples.size())))
            return search.undecoded_bursts();
    deliver(search.finish());
    return search.undecoded_bursts();
}

void replay(const std::string& name,
            const std::string& key_file,
            const std::function<bool(const ListenResult&)>& deliver,
            const std::function<void(const std::string&)>& warn)
{
    const SigmfFiles files(name);
    const std::string& origin = files.metadata_name();
    const SigmfMetadata metadata = parse_sigmf(files.metadata(), origin);
    const Settings settings =
        located_at(origin, [&] { return receiver_settings(metadata, key_file); });
    const Layout layout = layout_of(settings);
    const auto rate = static_cast<double>(layout.sample_rate());
    if (std::abs(metadata.sample_rate.value_or(rate) / rate - 1) > 1e-9)
        throw input_error(fmt::format("{}: core:sample_rate is {:.10g}, but the run's "
                                      "sample rate was {:.10g}; resample it to that",
                                      origin, metadata.sample_rate.value_or(0), rate));

    const InputStream data = files.open_data(metadata.dataset);
    const auto gaps = gaps_in(data, metadata, layout.slot_samples());
    if (gaps.back() > 0)
        warn(fmt::format("{} has {} bytes more than its metadata accounts for; check "
                         "core:datatype, core:sample_rate and core:header_bytes",
                         data.name, with_commas(gaps.back())));

    Channelizer channelizer(layout);
    Receiver receiver = receiver_of(settings);
    Samples wide(layout.slot_samples());
    std::vector<char> bytes(wide.size() * metadata.format.sample_bytes());
    auto gap = gaps.begin();
    for (const auto& capture : metadata.captures) {
        data.skip(*gap++);
        for (Slot slot = capture.slots.first; slot < capture.slots.end(); ++slot) {
            data.read(bytes.data(), bytes.size());
            metadata.format.decode(bytes.data(), wide.data(), wide.size());
            channelizer.load(wide.data());
            for (Channel channel = 0; channel < layout.channels(); ++channel)
                if (!deliver(
                        receiver.listen(channelizer.extract(channel), {slot, channel})))
                    return;
        }
    }
}

} // namespace gr::epicast
