// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/replay.h"

#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "text/file.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <filesystem>
#include <fstream>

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

void check_size(const std::string& path,
                const SigmfMetadata& metadata,
                std::size_t slot_bytes)
{
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error)
        throw input_error("cannot read " + path + ": " + error.message());
    std::uintmax_t slots_left = size / slot_bytes;
    for (const SlotRange& capture : metadata.captures) {
        if (capture.count > slots_left)
            throw input_error(path +
                              " is cut short: it lacks slots that its metadata lists");
        slots_left -= capture.count;
    }
}

} // namespace

void replay(const std::string& name,
            const std::string& key_file,
            const std::function<void(const ListenResult&)>& deliver)
{
    const SigmfPaths paths(name);
    const SigmfMetadata metadata = read_sigmf(paths.meta);
    const Settings settings =
        located_at(paths.meta, [&] { return receiver_settings(metadata, key_file); });
    const Layout layout = layout_of(settings);

    Channelizer channelizer(layout);
    Receiver receiver = receiver_of(settings);

    Samples wide(layout.slot_samples());
    const std::size_t slot_bytes = wide.size() * sizeof(gr_complex);
    check_size(paths.data, metadata, slot_bytes);
    std::ifstream data(paths.data, std::ios::binary);
    for (const SlotRange& capture : metadata.captures) {
        for (Slot slot = capture.first; slot < capture.end(); ++slot) {
            if (!data.read(reinterpret_cast<char*>(wide.data()), slot_bytes))
                throw input_error("cannot read " + paths.data);
            channelizer.load(wide.data());
            for (Channel channel = 0; channel < layout.channels(); ++channel)
                deliver(receiver.listen(channelizer.extract(channel), {slot, channel}));
        }
    }
}

} // namespace gr::epicast
