// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/jammer.h>

#include "api/scenario_impl.h"
#include "blocks/jam_cursor.h"
#include "blocks/jammer_log.h"
#include "blocks/message_block.h"
#include "blocks/node_parts.h"
#include "blocks/sink_reports.h"
#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "network/live_jammer.h"
#include "scenario/parts.h"
#include "timing/time_search.h"

#include <atomic>

namespace gr::epicast
{
namespace
{

Slot lead_of(const Plan& plan) { return plan.settings().lookahead + 8; }

Slot end_of_run(const Plan& plan)
{
    const Superframes& superframes = plan.settings().superframes;
    return superframes.count == 0 ? never
                                  : plan.for_superframe(superframes.count - 1).limit();
}

class jammer_impl : public jammer, public MessageBlock
{
public:
    jammer_impl(const scenario::sptr& scenario,
                bool on_air,
                std::shared_ptr<JammerLog> log)
        : gr::block(
              "epicast_jammer", sample_streams(0, on_air ? 1 : 0), sample_streams(1, 1)),
          MessageBlock({BlockKind::jammer, shared_settings(scenario)}), d_on_air(on_air),
          d_plan(settings().protocol), d_layout(layout_of(settings())),
          d_clock(clock_of(settings())), d_controls(settings()), d_waveform(settings()),
          d_network_clock(settings().has_network_time()
                              ? std::make_shared<NetworkClock>(settings(), jammer_radio)
                              : nullptr),
          d_run(std::make_unique<Run>(*this)),
          d_late_bursts(d_layout.sample_rate(), d_layout.jam_samples()),
          d_log(std::move(log))
    {
        if (d_log)
            d_log->clock = d_network_clock;
        set_tag_propagation_policy(TPP_DONT);
        // Room for the whole lead: a full output would keep it from reading the time.
        reserve_output((d_on_air ? lead_of(d_plan) : 4) * d_layout.slot_samples());
        on_pdu(keys().demand, [this](const Pdu& demand) {
            if (d_on_air)
                throw input_error("an on-air jammer follows its radio's time instead");
            answer(demand.slot(), demand.samples());
        });
        on_message(keys().faults, [this](const pmt::pmt_t& report) {
            if (d_late_bursts.add(SinkReport(report)) && d_late_bursts.reports_packets())
                d_run->cursor.note_late_burst();
        });
    }

    std::uint64_t spent() const override { return d_spent; }

    void set_enabled(bool enabled) override { d_controls.set_jammer_enabled(enabled); }
    void set_power_db(double power_db) override
    {
        d_controls.set_jammer_power_db(power_db);
    }
    void set_waveform(const std::string& name) override
    {
        d_controls.set_jammer_waveform(name);
    }
    void set_fraction(double fraction) override
    {
        d_controls.set_jammer_fraction(fraction);
    }

    void set_scenario(const scenario::sptr& edited) override
    {
        // In loopback the channel warns.
        if (const std::string warning = d_controls.follow(settings_of(edited));
            d_on_air && !warning.empty())
            d_logger->warn("{}", warning);
    }

    void forecast(int, gr_vector_int& required) override
    {
        std::fill(required.begin(), required.end(),
                  d_run->bursts.empty() && !d_run->cursor.due() ? 1 : 0);
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        if (supervisor().is_ending() ||
            (d_on_air && !follow_time(ninput_items, input_items)))
            return WORK_DONE;
        if (d_on_air && d_run->bursts.empty()) {
            if (d_run->cursor.finished())
                return WORK_DONE;
            if (d_run->cursor.due())
                transmit(d_run->cursor.take());
        }
        return write_output(d_run->bursts, 0, output_items[0], noutput_items);
    }

private:
    struct Run {
        explicit Run(const jammer_impl& block)
            : time(block.d_clock), schedule(block.settings()),
              cursor([this](Slot slot) { return schedule.next_jammed(slot); },
                     lead_of(block.d_plan),
                     end_of_run(block.d_plan))
        {
            if (is_reactive(block.settings()))
                reactive.emplace(block.settings());
            if (const SharedClock& clock = block.d_network_clock) {
                clock->reset();
                search.emplace(block.settings(), *clock);
            }
        }

        StreamTime time;
        LiveSchedule schedule;
        std::optional<SensingJammer> reactive;
        std::optional<TimeSearch> search;
        JamCursor cursor;
        OutputQueue bursts;
        /// Or, if later, the slot that she has said she is idle until.
        Slot paid_until = 0;
        bool power_is_held = false;
        Slot jams_until = 0; ///< on every channel
    };

    void begin_run() override
    {
        d_run = std::make_unique<Run>(*this);
        d_spent = 0;
    }

    void flush() override { d_run->bursts.flush_more(); }

    void read_wiring(const Wiring& wiring) override
    {
        if (wiring.reaches_indirectly(own_port("0"), BlockKind::channel))
            d_run->bursts.add_padding();
    }

    bool follow_time(const gr_vector_int& ninput_items,
                     const gr_vector_const_void_star& input_items)
    {
        try {
            if (ninput_items.empty()) {
                if (d_network_clock)
                    throw input_error("with network time the jammer must listen; connect "
                                      "a USRP source to her input");
                d_run->cursor.free_run();
            } else if (ninput_items[0] > 0) {
                const StreamTime::Span head = d_run->time.head(
                    input_tags(0, ninput_items[0]), nitems_read(0), ninput_items[0]);
                if (d_network_clock)
                    follow_network(static_cast<const gr_complex*>(input_items[0]), head);
                else
                    tick(head.first + static_cast<SampleIndex>(head.size));
                consume_each(static_cast<int>(head.size));
                // A sink stays in work() while its radio is full, and the source would
                // overflow.
                scheduler::skip_downstream_wait(*this);
            }
            return true;
        } catch (const std::exception& error) {
            if (d_log)
                d_log->set_fault(error.what());
            else
                d_logger->error("{}", error.what());
            return false;
        }
    }

    void follow_network(const gr_complex* samples, const StreamTime::Span& head)
    {
        NetworkClock& clock = *d_network_clock;
        const std::size_t piece = d_layout.slot_samples();
        for (std::size_t at = 0; at < head.size && nitems_read(0) >= settling_samples;
             at += piece)
            d_run->search.value().push(samples + at, std::min(piece, head.size - at),
                                       head.first + static_cast<SampleIndex>(at));
        if (clock.has_lock()) {
            const SampleIndex end = head.first + static_cast<SampleIndex>(head.size),
                              place = end - clock.offset_at(end);
            tick(place);
            if (place > d_layout.slot_start(d_run->jams_until))
                clock.note_clear_band();
        }
        log_remarks(clock, *d_logger);
    }

    /// Every sample of the grid before `place` is over.
    void tick(SampleIndex place)
    {
        const std::int64_t now =
            floor_div(place, static_cast<SampleIndex>(d_layout.slot_samples()));
        d_run->cursor.tick(now);
        const Superframes& superframes = d_plan.settings().superframes;
        // A superframe's gap counts towards the next, so its report comes as it ends.
        if (const std::uint64_t index =
                superframes.index_at(std::max<std::int64_t>(now, 0) + superframes.gap);
            d_log && now >= 0)
            d_log->reach(std::min(index, superframes.count - 1));
    }

    /// Returns the names of the controls that are not at the scenario's values.
    std::set<std::string> apply_controls()
    {
        ControlValues controls = d_controls.values();
        controls.snr_db = settings().channel.snr_db;
        d_run->schedule.apply(controls);
        if (d_run->reactive)
            d_run->reactive->apply(controls);
        const bool is_held = !d_waveform.apply(controls, d_on_air ? 1 : HUGE_VAL);
        if (!std::exchange(d_run->power_is_held, is_held) && is_held)
            d_logger->warn("her samples are at full scale, so more power takes a higher "
                           "transmit gain");
        return controls.changed_from(ControlValues(settings()));
    }

    /// Empty if she is idle on the radio's channels.
    Samples burst_of(Slot slot, const std::vector<Cell>& cells)
    {
        std::vector<Channel> channels;
        for (const Cell& cell : cells)
            if (cell.slot == slot && cell.channel < d_layout.channels())
                channels.push_back(cell.channel);
        return channels.empty() ? Samples() : d_waveform.burst(slot, {channels});
    }

    void transmit(Slot slot)
    {
        apply_controls();
        const std::vector<Cell> cells = d_run->schedule.play(slot, slot + 1);
        if (d_log)
            d_log->add(d_plan.settings().superframes.index_at(slot), cells.size());
        d_spent += cells.size();
        Samples burst = burst_of(slot, cells);
        if (burst.empty())
            return;
        SampleIndex start = d_layout.jam_start(slot);
        if (d_network_clock) {
            start = d_network_clock->from_grid(start);
            d_network_clock->check_if_lost(start);
        }
        if (cells.size() >= channels_in_use(settings()))
            d_run->jams_until = slot + 1;
        queue_burst(d_run->bursts, *d_clock, start, std::move(burst),
                    d_layout.jam_offset());
    }

    /// She also pays for the slots that nobody heard, and so nobody asked for. An idle
    /// slot gets one zero, so that every demand has an answer.
    void answer(Slot slot, const Samples& band)
    {
        const std::set<std::string> changed = apply_controls();
        std::vector<Cell> cells;
        Samples burst;
        if (auto& reactive = d_run->reactive) {
            const SlotJamming jamming = reactive->react(slot, band);
            for (const Channel channel : jamming.channels)
                cells.push_back({slot, channel});
            burst = cells.empty() ? Samples() : d_waveform.burst(slot, jamming);
            d_run->paid_until = reactive->idle_until(slot + 1);
        } else if (d_run->paid_until <= slot) {
            cells = d_run->schedule.play(d_run->paid_until, slot + 1);
            burst = burst_of(slot, cells);
            d_run->paid_until = d_run->schedule.next_jammed(slot + 1);
        }
        d_spent += cells.size();

        std::vector<gr::tag_t> tags{
            make_tag(keys().jammed, cells_to_pmt(cells)),
            make_tag(keys().next_slot, pmt::from_uint64(d_run->paid_until))};
        if (!changed.empty())
            tags.push_back(make_tag(keys().live_controls, names_to_pmt(changed)));
        burst.resize(std::max<std::size_t>(burst.size(), 1));
        queue_burst(d_run->bursts, *d_clock, d_layout.jam_start(slot), std::move(burst),
                    d_layout.jam_offset(), std::move(tags));
    }

    bool d_on_air;
    Plan d_plan;
    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    LiveControls d_controls;
    LiveWaveform d_waveform;
    SharedClock d_network_clock;
    std::unique_ptr<Run> d_run;
    LateBurstCounter d_late_bursts;
    std::shared_ptr<JammerLog> d_log;
    std::atomic<std::uint64_t> d_spent = 0;
};

} // namespace

jammer::sptr jammer::make(const scenario::sptr& scenario, bool cabled_or_shielded)
{
    return make_jammer_block(scenario, cabled_or_shielded, nullptr);
}

jammer::sptr make_jammer_block(const scenario::sptr& scenario,
                               bool cabled_or_shielded,
                               std::shared_ptr<JammerLog> log)
{
    const Settings& settings = settings_of(scenario);
    if (settings.level == Level::air && !cabled_or_shielded)
        throw input_error("jamming on open air is illegal in most places, so the jammer "
                          "needs your statement that the set-up is cabled or shielded");
    require_schedule(settings, "play it with the network block, or with a File Source on "
                               "the loopback channel's jammer input");
    auto block = gnuradio::make_block_sptr<jammer_impl>(
        scenario, settings.level == Level::air, std::move(log));
    if (settings.level == Level::air)
        keep_for_sink_reports(block);
    return block;
}

} // namespace gr::epicast
