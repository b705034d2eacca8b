// SPDX-License-Identifier: GPL-3.0-or-later
// Error and detection rates by simulation, and what theory expects, as CSV.
// Usage: bench_radio_curves [EFFORT], where 1 is the default and takes a few minutes.

#include "channel/channel_model.h"
#include "channel/qa_test_link.h"
#include "liquid_link.h"
#include "phy/convolutional_code.h"

#include <boost/math/distributions/non_central_chi_squared.hpp>

#include <array>
#include <iostream>
#include <string>
#include <utility>

namespace gr::epicast
{
namespace
{

constexpr double cfo_hz = 12e3;
const std::array<std::pair<Waveform, std::string>, 4> waveforms{
    {{Waveform::noise, "noise"},
     {Waveform::tone, "tone"},
     {Waveform::chirp, "chirp"},
     {Waveform::pulse, "pulse"}}};

double effort = 1;

std::size_t scaled(std::size_t trials) { return std::ceil(trials * effort); }

/// A row with no trials is a prediction.
void print(const std::string& series, double x, double rate, std::size_t trials = 0)
{
    std::cout << series << ',' << x << ',' << rate << ',' << trials << std::endl;
}

/// Each call of `trial` makes `each` observations, and returns how many were events.
template <typename Trial>
void measure(
    const std::string& series, double x, std::size_t calls, std::size_t each, Trial trial)
{
    double events = 0;
    for (std::size_t call = 0; call < scaled(calls); ++call) {
        events += trial();
    }
    print(series, x, events / (scaled(calls) * each), scaled(calls) * each);
}

/// Plain soft Viterbi decoding with perfect timing, frequency and phase.
bool ideal_viterbi_fails(ListDecoder& decoder, double snr_db, std::uint64_t seed)
{
    SplitMix64 random{seed};
    Bytes bytes(FrameFormat{}.encoded_bytes());
    for (std::uint8_t& byte : bytes) {
        byte = random();
    }
    Samples symbols = conv_encode(bytes);
    Samples noise(symbols.size());
    write_noise(seed, 0, 1 / from_db(snr_db), 0, noise.data(), noise.size());
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        symbols[i] += noise[i];
    }
    return decoder.best(symbols) != bytes;
}

/// The union bound on that, from the code's error events of weight 10, 12, ...
double union_bound(double snr_db)
{
    constexpr std::array events{11, 38, 193, 1331, 7275, 40406, 234969};
    double sum = 0;
    for (std::size_t i = 0; i < events.size(); ++i) {
        sum += events[i] * std::erfc(std::sqrt((5.0 + i) * from_db(snr_db))) / 2;
    }
    return 8 * FrameFormat{}.encoded_bytes() * sum;
}

void frame_errors()
{
    // 2.85 dB is an Eb/N0 of 4.5 dB if only the payload's bits count.
    std::uint64_t seed = 0;
    for (const double snr_db : {1.0, 1.5, 2.0, 2.25, 2.5, 2.85, 3.25, 3.5, 4.0, 4.5}) {
        TestLink link({}, white_noise_at(snr_db), ++seed);
        const std::size_t frames = snr_db < 2.2 ? 5'000 : 40'000;
        measure("loss/epicast", snr_db, frames, 1, [&] {
            return !link.delivers(link.slot % link.layout.channels(),
                                  link.anywhere(cfo_hz));
        });
        ListDecoder decoder(1);
        measure("loss/viterbi", snr_db, 2 * frames, 1,
                [&] { return ideal_viterbi_fails(decoder, snr_db, ++seed); });
        print("loss/bound", snr_db, union_bound(snr_db));
    }
    LiquidLink peer;
    for (const double snr_db : {4.5, 5.0, 5.5, 6.0, 6.5, 7.0, 7.5, 8.0, 8.5}) {
        measure("loss/framesync64", snr_db, 2'000, 1, [&] {
            Samples frame = peer.transmit(snr_db);
            return !peer.receive(frame);
        });
    }
}

/// Frames of version 2, for a receiver that knows the slot and for one that searches.
void search_errors()
{
    std::uint64_t seed = 100;
    for (const double snr_db : {1.5, 2.0, 2.25, 2.5, 2.85, 3.25, 3.5}) {
        TestLink link(version_2_radio(), white_noise_at(snr_db), ++seed);
        measure("loss/version_2", snr_db, 10'000, 1, [&] {
            return !link.delivers(link.slot % link.layout.channels(),
                                  link.anywhere(cfo_hz));
        });
        measure("loss/search", snr_db, 100, 100,
                [&] { return frames_lost_by_search(link, 100, cfo_hz); });
    }
}

void false_frames()
{
    constexpr std::size_t samples = 1'000'000;
    FrameSearch search(Layout(version_2_radio()), TestLink::key, TestLink::run_id);
    Samples noise(samples);
    SampleIndex first = 0;
    measure("false_frames", 0, 1000, samples, [&] {
        write_noise(1, 0, 1e-4, std::exchange(first, first + samples), noise.data(),
                    samples);
        return search.push(noise.data(), samples).size();
    });
}

void false_alarms()
{
    TestLink link;
    std::vector<double> powers;
    for (std::size_t slot = 0; slot < scaled(500'000); ++slot) {
        link.receive();
        for (Channel channel = 0; channel < link.layout.channels(); ++channel) {
            powers.push_back(link.detect(channel).power);
        }
    }
    RadioSettings radio;
    for (const double rate : {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, radio.false_alarm_rate}) {
        radio.false_alarm_rate = rate;
        const double threshold = Detector(Layout(radio), link.floor).threshold(0);
        const double alarms =
            std::count_if(powers.begin(), powers.end(),
                          [&](double power) { return power >= threshold; });
        print("false_alarms", rate, alarms / powers.size(), powers.size());
    }
}

/// A link whose jammer is this far over the noise.
TestLink jammed(Waveform waveform, double over_noise_db, double margin_db = 0)
{
    RadioSettings radio;
    radio.jam.waveform = waveform;
    radio.jam.power_db = over_noise_db - ChannelSettings{}.snr_db;
    radio.noise_margin_db = margin_db;
    return TestLink(radio, {},
                    SplitMix64{static_cast<std::uint64_t>(1000 + 10 * over_noise_db)}());
}

int silent_under_jamming(TestLink& link)
{
    const std::vector<Channel> channels{0, 1, 2, 3, 4, 5, 6, 7};
    link.jam(channels);
    link.receive();
    return std::count_if(channels.begin(), channels.end(),
                         [&](Channel channel) { return link.detect(channel).silent; });
}

/// For a signal that the channel filter passes whole.
double predicted_miss(const Layout& layout, double over_noise_db)
{
    const double degrees = 2.0 * detector_samples(layout);
    const double energy = 2.0 * layout.slot_symbols() * from_db(over_noise_db);
    const double threshold = noise_quantile(layout, layout.settings().false_alarm_rate);
    return cdf(boost::math::non_central_chi_squared(degrees, energy),
               degrees * threshold);
}

void missed_jamming()
{
    for (int step = -16; step <= -4; ++step) {
        const double over_noise_db = step / 2.0;
        print("missed/theory", over_noise_db, predicted_miss(Layout({}), over_noise_db));
        for (const auto& [waveform, name] : waveforms) {
            TestLink link = jammed(waveform, over_noise_db);
            measure("missed/" + name, over_noise_db, 2'000, 8,
                    [&] { return silent_under_jamming(link); });
        }
    }
    for (const double margin_db : {0, 1}) {
        for (const auto& [waveform, name] : waveforms) {
            TestLink link = jammed(waveform, 0, margin_db);
            measure("missed_at_0_db/" + name, margin_db, 12'500, 8,
                    [&] { return silent_under_jamming(link); });
        }
    }
}

/// Channel 5 is empty, between two that are in use.
void neighbours()
{
    for (const double over_noise_db : {35, 45, 55, 60, 65}) {
        ChannelSettings loud = white_noise_at(over_noise_db);
        TestLink link({}, loud);
        measure("leak/frames", over_noise_db, 2'000, 1, [&] {
            link.send(0, 4, {cfo_hz, 0, 0});
            link.send(1, 6, {-cfo_hz, 0, 0});
            link.receive();
            return !link.detect(5).silent;
        });
        for (const auto& [waveform, name] : waveforms) {
            RadioSettings radio;
            radio.jam = {waveform, 0};
            TestLink jammed_rig(radio, loud);
            measure("leak/" + name, over_noise_db, 2'000, 1, [&] {
                jammed_rig.jam({4, 6});
                jammed_rig.receive();
                return !jammed_rig.detect(5).silent;
            });
        }
    }
}

void slot_model()
{
    TestLink link;
    measure("departures", 0, 125'000, 8, [&] { return departures_in_random_slot(link); });
}

} // namespace
} // namespace gr::epicast

int main(int argc, char** argv)
{
    using namespace gr::epicast;
    effort = argc > 1 ? std::atof(argv[1]) : 1;
    if (!(effort > 0 && effort <= 100)) {
        std::cerr << "usage: bench_radio_curves [EFFORT], above 0 and at most 100\n";
        return 2;
    }
    std::cout << "series,x,rate,trials\n";
    frame_errors();
    search_errors();
    false_frames();
    false_alarms();
    missed_jamming();
    neighbours();
    slot_model();
}
