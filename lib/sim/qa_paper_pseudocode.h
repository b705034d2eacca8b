// SPDX-License-Identifier: GPL-3.0-or-later
// The five algorithms, written out again from Chen and Zheng's figures for the tests to
// compare with. It uses the standard library alone, and nothing of the product's.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace paper
{

struct Parameters {
    long n = 2;
    long C = 0; ///< 0 for unlimited channels
    long T = 0;
    double jammed_share = 0; ///< the jammer takes this share of the lowest channels
    long max_slots = 0;
    double a = 1, b = 1, alpha = 0.25;
    // The numbers in the figures.
    double halting_share = 0.5, epoch_power = 3, messages_from = 1.5, frames_to = 2.2;
    double silence_from = 0.9, noise_to = 1.0 / 3000, wait = 2 / alpha;
};

struct Node {
    enum Status { un, in, helper, halt } status = un;
    long i_hat = 0, j_hat = 0;
    long N_m = 0, N_frames = 0, N_n = 0, N_s = 0;
    // Slots elapsed, or 0 for never.
    long informed_at = 0, helper_at = 0, halted_at = 0;
    long cost = 0;
    // This slot.
    long ch = 0;
    int coin = 0;
    enum Radio { off, listens, sends_m, sends_beacon } radio = off;
};

class Network
{
public:
    Network(const Parameters& parameters, unsigned seed)
        : nodes(parameters.n), d_is(parameters), d_random(seed)
    {
        nodes[0].status = Node::in;
    }

    /// Figure 1.
    void multicast_core()
    {
        while (running())
            iteration(d_is.a * std::log2(std::max(d_is.T, d_is.n)), 1.0 / 64);
    }

    /// Figures 2 and 5.
    void multicast()
    {
        for (int i = 6; running(); ++i)
            iteration(d_is.a * i * std::pow(4, i) * std::pow(std::log2(d_is.n), 2),
                      std::pow(2, -i));
    }

    /// Figures 4 and 6.
    void multicast_adv()
    {
        const long lg_C = d_is.C == 0 ? 1000 : std::lround(std::log2(d_is.C));
        for (long i = 1; running(); ++i) {
            for (long j = 0; j <= std::min(i - 1, lg_C); ++j)
                phase(i, j, j == lg_C);
            for (Node& u : nodes)
                if (u.status == Node::halt && u.halted_at == 0 &&
                    d_slot <= d_is.max_slots)
                    u.halted_at = d_slot;
        }
    }

    std::vector<Node> nodes;

private:
    bool running() const
    {
        return d_slot < d_is.max_slots &&
               std::any_of(nodes.begin(), nodes.end(),
                           [](const Node& u) { return u.halted_at == 0; });
    }

    void iteration(double real_R, double p)
    {
        const double R = std::ceil(real_R);
        const long width = d_is.n / 2, C = d_is.C == 0 ? width : d_is.C;
        clear_counts();
        for (long round = 0; round < R; ++round) {
            toss(width, p);
            for (long k = 0; k < width / C; ++k) {
                for (Node& u : nodes) {
                    const int coin = u.ch / C == k ? u.coin : 0;
                    u.radio = coin == 1                           ? Node::listens
                              : coin == 2 && u.status == Node::in ? Node::sends_m
                                                                  : Node::off;
                }
                play_slot(C);
                inform_those_who_heard();
            }
        }
        for (Node& u : nodes)
            if (u.halted_at == 0 && u.N_n < d_is.halting_share * R * p &&
                d_slot <= d_is.max_slots)
                u.halted_at = d_slot;
    }

    void phase(long i, long j, bool is_lg_C)
    {
        const double R = std::ceil(d_is.b * std::pow(2, 2 * d_is.alpha * (i - j)) *
                                       std::pow(i, d_is.epoch_power) -
                                   1e-9);
        const double p = std::pow(2, -d_is.alpha * (i - j)) / 2;
        clear_counts();
        for (long slot = 0; slot < R && d_slot <= d_is.max_slots; ++slot) {
            toss(1L << j, p);
            for (Node& u : nodes)
                u.radio = u.coin != 1            ? Node::off
                          : u.status == Node::un ? Node::listens
                                                 : Node::sends_m;
            play_slot(1L << j);
            inform_those_who_heard();
        }
        clear_counts();
        for (long slot = 0; slot < R && d_slot <= d_is.max_slots; ++slot) {
            toss(1L << j, p);
            for (Node& u : nodes)
                u.radio = u.coin == 1            ? Node::listens
                          : u.coin != 2          ? Node::off
                          : u.status == Node::un ? Node::sends_beacon
                                                 : Node::sends_m;
            play_slot(1L << j);
        }
        if (d_slot > d_is.max_slots)
            return;

        inform_those_who_heard();
        constexpr double rounding = 1e-9;
        for (Node& u : nodes) {
            if (u.status == Node::in &&
                u.N_m + rounding >= d_is.messages_from * R * p * p &&
                u.N_s + rounding >= d_is.silence_from * R * p &&
                (is_lg_C || u.N_frames - rounding <= d_is.frames_to * R * p * p)) {
                u.status = Node::helper;
                u.i_hat = i;
                u.j_hat = j;
                u.helper_at = d_slot;
            }
            if (u.status == Node::helper && i - u.i_hat >= d_is.wait && j == u.j_hat &&
                u.N_n - rounding <= d_is.noise_to * R * p)
                u.status = Node::halt;
        }
    }

    void clear_counts()
    {
        for (Node& u : nodes)
            u.N_m = u.N_frames = u.N_n = u.N_s = 0;
    }

    void toss(long width, double p)
    {
        for (Node& u : nodes) {
            const double uniform = std::uniform_real_distribution<>()(d_random);
            u.coin = u.halted_at != 0 ? 0 : uniform < p ? 1 : uniform < 2 * p ? 2 : 0;
            if (u.coin != 0)
                u.ch = std::uniform_int_distribution<long>(0, width - 1)(d_random);
        }
    }

    void inform_those_who_heard()
    {
        for (Node& u : nodes) {
            if (u.status == Node::un && u.N_m >= 1) {
                u.status = Node::in;
                u.informed_at = d_slot;
            }
        }
    }

    /// A listener hears noise if its channel is jammed or has two senders.
    void play_slot(long channels)
    {
        if (++d_slot > d_is.max_slots)
            return;
        const long jammed =
            std::min<long>(std::ceil(d_is.jammed_share * channels), d_is.T - d_spent);
        d_spent += jammed;
        for (Node& u : nodes) {
            u.cost += u.radio != Node::off;
            if (u.radio != Node::listens)
                continue;
            long messages = 0, beacons = 0;
            for (const Node& v : nodes) {
                messages += v.radio == Node::sends_m && v.ch == u.ch;
                beacons += v.radio == Node::sends_beacon && v.ch == u.ch;
            }
            if (u.ch % channels < jammed || messages + beacons > 1) {
                ++u.N_n;
            } else {
                u.N_m += messages;
                u.N_frames += messages + beacons;
                u.N_s += messages + beacons == 0;
            }
        }
    }

    Parameters d_is;
    std::mt19937_64 d_random;
    long d_slot = 0;
    long d_spent = 0;
};

} // namespace paper
