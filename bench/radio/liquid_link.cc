// SPDX-License-Identifier: GPL-3.0-or-later
#include "liquid_link.h"

#include "base/random.h"
#include "channel/channel_model.h"

#include <liquid/liquid.h>

#include <array>

namespace gr::epicast
{
namespace
{

constexpr double samples_per_symbol = 2;
constexpr double turns_per_sample = 0.001;
/// Noise after the frame, which flushes the synchronizer's filters.
constexpr std::size_t gap = 64;

int note_frame(unsigned char* /*header*/,
               int /*header_valid*/,
               unsigned char* /*payload*/,
               unsigned /*length*/,
               int payload_valid,
               framesyncstats_s /*statistics*/,
               void* received)
{
    *static_cast<std::size_t*>(received) += payload_valid != 0 ? 1 : 0;
    return 0;
}

} // namespace

LiquidLink::LiquidLink()
    : d_generator(framegen64_create()),
      d_synchronizer(framesync64_create(note_frame, &d_received))
{
}

LiquidLink::~LiquidLink()
{
    framesync64_destroy(d_synchronizer);
    framegen64_destroy(d_generator);
}

Samples LiquidLink::transmit(double snr_db)
{
    SplitMix64 random{++d_frames};
    std::array<unsigned char, 8 + 64> bytes;
    for (unsigned char& byte : bytes) {
        byte = random();
    }
    Samples frame(LIQUID_FRAME64_LEN);
    framegen64_execute(d_generator, bytes.data(), &bytes[8], frame.data());

    // The generator's samples have unit power.
    Samples out(frame.size() + gap);
    write_noise(d_frames, 0, samples_per_symbol / from_db(snr_db), 0, out.data(),
                out.size());
    const double phase = random.unit();
    for (std::size_t i = 0; i < frame.size(); ++i) {
        out[i] += frame[i] * phasor(phase + turns_per_sample * i);
    }
    return out;
}

bool LiquidLink::receive(Samples& samples)
{
    framesync64_reset(d_synchronizer);
    return search(samples) > 0;
}

std::size_t LiquidLink::search(Samples& samples)
{
    d_received = 0;
    framesync64_execute(d_synchronizer, samples.data(), samples.size());
    return d_received;
}

} // namespace gr::epicast
