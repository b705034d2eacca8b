// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/network.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/result_output.h"
#include "blocks/source_message.h"
#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "network/loopback.h"
#include "results/json.h"
#include "scenario/parts.h"

namespace gr::epicast
{

namespace
{

class network_impl : public network, public MessageBlock
{
public:
    network_impl(const scenario::sptr& scenario,
                 const std::string& result_file,
                 bool print_summary)
        : gr::block("epicast_network", sample_streams(0, 1), sample_streams(0, 1)),
          MessageBlock({BlockKind::network, shared_settings(scenario)}),
          d_slot_samples(layout_of(settings()).slot_samples()),
          d_recording(looped_recording_of(settings())),
          d_output(settings(), result_file, print_summary), d_controls(settings()),
          d_result(blank_result())
    {
        set_tag_propagation_policy(TPP_DONT);
        on_message(keys().message,
                   [this](const pmt::pmt_t& message) { take_message(message); });
        on_message(keys().step, [this](const pmt::pmt_t&) { play_without_streams(); });
        for (const auto& port :
             {keys().delivered, keys().confirmed, keys().status, keys().result})
            message_port_register_out(port);
    }

    monitor::counts progress() const override { return counts_of(result_so_far().run); }
    bool complete() const override { return d_is_complete; }
    std::string result() const override { return result_json(result_so_far()); }

    void set_jammer_enabled(bool enabled) override
    {
        d_controls.set_jammer_enabled(enabled);
    }
    void set_jammer_power_db(double power_db) override
    {
        d_controls.set_jammer_power_db(power_db);
    }
    void set_jammer_waveform(const std::string& name) override
    {
        d_controls.set_jammer_waveform(name);
    }
    void set_jammer_fraction(double fraction) override
    {
        d_controls.set_jammer_fraction(fraction);
    }
    void set_snr_db(double snr_db) override { d_controls.set_snr_db(snr_db); }

    void set_scenario(const scenario::sptr& edited) override
    {
        if (const std::string warning = d_controls.follow(settings_of(edited));
            !warning.empty())
            d_logger->warn("{}", warning);
    }

    bool check_topology(int input_items, int output_items) override
    {
        d_has_input = input_items > 0;
        d_has_output = output_items > 0;
        return true;
    }

    // The scheduler ends a block whose input has ended, unless a sample is left in it.
    void forecast(int, gr_vector_int& required) override
    {
        if (d_has_input)
            required[0] =
                d_needs_samples && !scheduler::input_is_closed(*this, 0) ? 2 : 0;
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        if (can_play() && d_band.empty()) {
            const Slot slots =
                d_has_input
                    ? read_interference(static_cast<const gr_complex*>(input_items[0]),
                                        ninput_items[0])
                    : never;
            d_needs_samples = slots == 0;
            // One slot at a time keeps what is shown close to the live controls.
            if (slots > 0)
                play(d_has_output ? 1 : slots);
        }
        if (supervisor().is_ending() || (d_is_complete && d_band.empty()))
            return WORK_DONE;
        if (d_awaits_message && d_has_input)
            scheduler::wait_for_input(*this);
        return d_has_output ? write_output(d_band, 0, output_items[0], noutput_items) : 0;
    }

private:
    Result blank_result() const
    {
        return SeriesMerger(settings(), std::nullopt).result();
    }

    Result result_so_far() const
    {
        const std::lock_guard lock(d_mutex);
        return d_result;
    }

    void keep_result(Result result)
    {
        const std::lock_guard lock(d_mutex);
        d_result = std::move(result);
    }

    void begin_run() override
    {
        d_network.reset();
        d_interference.clear();
        d_band = {};
        d_is_complete = d_needs_samples = d_input_has_ended = false;
        d_upstream_has_ended = d_has_concluded = false;
        d_awaits_message = true;
        d_output.begin_run();
        keep_result(blank_result());
    }

    void read_wiring(const Wiring&) override
    {
        d_network = std::make_unique<Loopback>(settings(), loopback_options());
        start_if_ready();
    }

    void start_if_ready()
    {
        if (d_network->lacks_only_message() || !d_awaits_message.exchange(false))
            return;
        if (!d_has_input && !d_has_output)
            _post(keys().step, pmt::PMT_NIL);
    }

    bool can_play() const { return !d_awaits_message && !d_is_complete; }

    void end_run() override { conclude(); }
    void run_cut_short() override { conclude(); }

    void upstream_ended() override
    {
        d_upstream_has_ended = true;
        if (d_awaits_message)
            supervisor().end_run(no_message_fault);
    }

    Wait waits_for() const override
    {
        if (d_awaits_message)
            return wait_for_message(settings().protocol.broadcast.source);
        return d_needs_samples
                   ? Wait{Wait::Kind::outside,
                          "the network block waits for samples on its interference input"}
                   : Wait();
    }

    void take_message(const pmt::pmt_t& message)
    {
        OfferedMessage offered(message);
        const NodeId node = checked_node(
            settings(), offered.for_node.value_or(settings().protocol.broadcast.source));
        d_network->offer(node, std::move(offered.bytes), offered.every_turn);
        start_if_ready();
    }

    LoopbackOptions loopback_options()
    {
        LoopbackOptions options;
        options.jammer_recording = d_recording;
        options.warn = [this](const std::string& warning) {
            d_logger->warn("{}", warning);
        };
        if (!pmt::is_null(message_subscribers(keys().status)))
            options.run.sink = [this](const Event& event) {
                publish(keys().status,
                        event.kind == Event::Kind::jam
                            ? status_pdu(0, Notice::jam)
                                  .set(keys().jammed,
                                       cells_to_pmt({{event.slot, event.channel}}))
                            : status_pdu(event));
            };
        options.on_result = [this](const Result& result) {
            keep_result(result);
            d_is_complete = d_network->complete();
            message_port_pub(keys().result, d_output.put(result, *d_logger));
        };
        options.on_delivery = [this](NodeId node, const MessageHeld& held) {
            publish(keys().delivered, status_pdu(node, held).value());
        };
        options.on_sent = [this](NodeId node, const SuperframeEnded& ended) {
            if (judge_turn(node, ended, settings().protocol.superframes, *d_logger))
                publish(keys().confirmed, status_pdu(node, ended).value());
        };
        options.await_message = [this](NodeId node) {
            await_message([&] {
                handle_waiting(keys().message);
                return d_upstream_has_ended || d_network->queued(node) > 0;
            });
        };
        if (d_has_input)
            options.interference = [this] { return next_interference(); };
        if (d_has_output)
            options.observer = [this](const Samples& band) { show(band); };
        return options;
    }

    void show(const Samples& band)
    {
        std::vector<gr::tag_t> tags;
        if (nitems_written(0) == 0 && d_band.empty())
            tags = {time_tag(keys().rx_time, *clock_of(settings()), 0),
                    make_tag(keys().rx_rate,
                             pmt::from_double(layout_of(settings()).sample_rate()))};
        d_band.push(band, std::move(tags));
    }

    /// Returns how many slots can be played.
    Slot read_interference(const gr_complex* input, int ninput_items)
    {
        if (!d_input_has_ended && d_interference.size() < d_slot_samples) {
            d_input_has_ended = scheduler::input_has_ended(*this, 0, ninput_items);
            const int consumed = std::max(ninput_items - 1, 0);
            d_interference.insert(d_interference.end(), input,
                                  input + (d_input_has_ended ? ninput_items : consumed));
            consume_each(consumed);
        }
        return d_input_has_ended ? never : d_interference.size() / d_slot_samples;
    }

    Samples next_interference()
    {
        const auto end =
            d_interference.begin() + std::min(d_interference.size(), d_slot_samples);
        Samples slot(d_interference.begin(), end);
        d_interference.erase(d_interference.begin(), end);
        slot.resize(slot.empty() ? 0 : d_slot_samples);
        return slot;
    }

    /// The scheduler calls no work() of a block that has no stream.
    void play_without_streams()
    {
        while (can_play() && !supervisor().is_ending()) {
            scheduler::heed_stop();
            handle_waiting(keys().message);
            play(never);
        }
        if (d_is_complete)
            finish();
    }

    void play(Slot slots)
    {
        note_step();
        try {
            d_network->apply(d_controls.values());
            d_network->play(slots);
        } catch (const std::exception& error) {
            supervisor().end_run(error.what());
        }
        keep_result(d_network->result());
        if (d_network->complete() || supervisor().is_ending())
            conclude();
    }

    void conclude()
    {
        if (std::exchange(d_has_concluded, true))
            return;
        Result result = result_so_far();
        result.iq.value().fault = supervisor().fault();
        keep_result(result);
        d_is_complete = true;
        if (!d_network || d_network->has_open_result())
            message_port_pub(keys().result, d_output.put(result, *d_logger));
        d_output.end_run();
        if (d_network && settings().protocol.superframes.is_series())
            for (NodeId node = 0; node < settings().protocol.nodes; ++node)
                warn_of_unsent(node, d_network->queued(node), *d_logger);
    }

    std::size_t d_slot_samples;
    std::shared_ptr<const LoopedRecording> d_recording;
    ResultOutput d_output;
    LiveControls d_controls;
    bool d_has_input = false;
    bool d_has_output = false;

    std::unique_ptr<Loopback> d_network;
    Samples d_interference;
    OutputQueue d_band;
    bool d_input_has_ended = false;
    bool d_upstream_has_ended = false;
    bool d_has_concluded = false;
    std::atomic<bool> d_awaits_message = false;
    std::atomic<bool> d_needs_samples = false;
    std::atomic<bool> d_is_complete = false;

    mutable std::mutex d_mutex;
    Result d_result;
};

} // namespace

network::sptr network::make(const scenario::sptr& scenario,
                            const std::string& result_file,
                            bool print_summary)
{
    Loopback::check(settings_of(scenario));
    return gnuradio::make_block_sptr<network_impl>(scenario, result_file, print_summary);
}

} // namespace gr::epicast
