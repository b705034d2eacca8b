// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/channel_selector.h"
#include "phy/deframer.h"
#include "phy/detector.h"
#include "phy/framer.h"
#include "phy/modulator.h"
#include "require.h"

#include <algorithm>
#include <cstring>

using namespace gr::epicast;

namespace
{

constexpr FrameKey key = {1};
constexpr std::uint64_t run = 2;
constexpr Slot slot = 3;
constexpr Channel channel = 4;

Frame sent() { return {FrameType::message, {'h', 'i'}, 5}; }

/// The input is a payload, and also a mask of the bits to flip in its packed frame.
void damage_bytes(const Bytes& input)
{
    static const FrameCodec codec(key, run, {max_payload_bytes});
    require(!codec.decode(input, slot, channel), "a made-up frame is not opened");
    if (input.size() > max_payload_bytes)
        return;
    const auto encoded = codec.encode({FrameType::message, input, 5}, slot, channel);
    const auto opened = codec.decode(encoded, slot, channel);
    require(opened && opened->payload == input, "a packed frame unpacks");
    auto damaged = encoded;
    std::transform(input.begin(), input.end(), encoded.begin(), damaged.begin(),
                   std::bit_xor<>());
    require(damaged == encoded || !codec.decode(damaged, slot, channel),
            "an altered frame is not opened");
}

Samples clean_slot(const Layout& layout)
{
    const auto symbols = Framer(layout, key, run).symbols(sent(), slot, channel);
    const auto burst = Modulator(layout).burst(symbols, channel);
    Samples wide(layout.slot_samples());
    std::copy(burst.begin(), burst.end(), &wide[layout.burst_offset()]);
    return ChannelSelector(layout).select(wide.data(), channel).samples;
}

/// The input is a list of edits to the samples of a slot that holds a frame.
void damage_samples(const Bytes& input)
{
    static const Layout layout({});
    static const NoiseFloor floor{std::vector<double>(layout.channels(), 1e-4)};
    static const Samples clean = clean_slot(layout);
    static const Detector detector(layout, floor);
    static Deframer deframer(layout, key, run, floor);

    struct Edit {
        std::uint16_t first, count;
        float real, imag;
    } edit{};
    Samples samples = clean;
    for (std::size_t at = 0; at + sizeof edit <= input.size(); at += sizeof edit) {
        std::memcpy(&edit, &input[at], sizeof edit);
        for (std::size_t i = 0; i < edit.count % samples.size(); ++i) {
            auto& sample = samples[(edit.first + i) % samples.size()];
            const gr_complex value(edit.real, edit.imag);
            sample = edit.first % 2 ? sample * value : sample + value;
        }
    }
    const auto heard = deframer.decode(samples, slot, channel);
    require(heard || samples != clean, "an untouched frame is decoded");
    require(!heard || heard->frame.payload == sent().payload,
            "no other payload is delivered");
    require(all_finite(samples) || !detector.detect({samples}, channel).silent,
            "samples that are not numbers are not silence");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const Bytes input(data, data + size);
    damage_bytes(input);
    damage_samples(input);
    return 0;
}
