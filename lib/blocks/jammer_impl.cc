// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/jammer.h>

#include "api/scenario_impl.h"
#include "blocks/jam_cursor.h"
#include "blocks/message_block.h"
#include "blocks/sink_reports.h"
#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "phy/jam_synthesizer.h"
#include "scenario/parts.h"

#include <atomic>

namespace gr::epicast
{
namespace
{

Slot lead_of(const Plan& plan) { return plan.settings().lookahead + 8; }

class jammer_impl : public jammer, public MessageBlock
{
public:
    jammer_impl(std::shared_ptr<const Schedule> schedule,
                const Plan& plan,
                Layout layout,
                std::shared_ptr<const SampleClock> clock,
                std::uint64_t seed,
                bool on_air)
        : gr::block(
              "epicast_jammer", sample_streams(0, on_air ? 1 : 0), sample_streams(1, 1)),
          d_on_air(on_air), d_layout(std::move(layout)), d_clock(std::move(clock)),
          d_time(d_clock), d_schedule(std::move(schedule)),
          d_cursor(d_schedule, lead_of(plan), plan.limit()),
          d_synthesizer(d_layout, seed),
          d_late_bursts(d_layout.sample_rate(), d_layout.jam_samples())
    {
        set_tag_propagation_policy(TPP_DONT);
        // Room for the whole lead: a full output would keep it from reading the time.
        reserve_output((d_on_air ? lead_of(plan) : 4) * d_layout.slot_samples());
        on_pdu(keys().demand, [this](const Pdu& demand) {
            if (d_on_air)
                throw input_error("an on-air jammer follows its radio's time instead");
            queue_burst(demand.slot());
        });
        on_message(keys().faults, [this](const pmt::pmt_t& report) {
            if (d_late_bursts.add(SinkReport(report)) && d_late_bursts.reports_packets())
                d_cursor.note_late_burst();
        });
    }

    std::uint64_t spent() const override { return d_spent; }

    void forecast(int, gr_vector_int& required) override
    {
        std::fill(required.begin(), required.end(),
                  d_bursts.empty() && !d_cursor.due() ? 1 : 0);
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& output_items) override
    {
        if (d_on_air && !follow_time(ninput_items))
            return WORK_DONE;
        if (d_on_air && d_bursts.empty()) {
            if (d_cursor.finished())
                return WORK_DONE;
            if (d_cursor.due())
                d_spent += queue_burst(d_cursor.take());
        }
        return write_output(d_bursts, 0, output_items[0], noutput_items);
    }

private:
    bool follow_time(const gr_vector_int& ninput_items)
    {
        try {
            if (ninput_items.empty()) {
                d_cursor.free_run();
            } else if (ninput_items[0] > 0) {
                const StreamTime::Span head = d_time.head(
                    input_tags(0, ninput_items[0]), nitems_read(0), ninput_items[0]);
                const auto slot_samples =
                    static_cast<SampleIndex>(d_layout.slot_samples());
                d_cursor.tick(floor_div(head.first + static_cast<SampleIndex>(head.size),
                                        slot_samples));
                consume_each(static_cast<int>(head.size));
                // A sink stays in work() while its radio is full, and the source would
                // overflow.
                skip_downstream_wait();
            }
            return true;
        } catch (const std::exception& error) {
            d_logger->error("{}", error.what());
            return false;
        }
    }

    /// Returns its cost. An idle slot gets one zero, so every demand has an answer.
    std::uint64_t queue_burst(Slot slot)
    {
        const std::vector<Channel> channels = d_schedule->channels(slot);
        const bool idle = channels.empty() || channels.front() >= d_layout.channels();
        if (idle && d_on_air)
            return channels.size();
        Samples burst = idle ? Samples(1) : d_synthesizer.burst(slot, channels);
        auto tags = burst_tags(*d_clock, d_layout.jam_start(slot), burst.size());
        if (!d_on_air) {
            // She also pays for the slots that nobody heard, and so nobody asked for.
            const auto cells =
                d_schedule->cells(std::exchange(d_played_until, slot + 1), slot + 1);
            tags.push_back(make_tag(keys().jammed, cells_to_pmt(cells)));
            tags.push_back(make_tag(keys().next_slot,
                                    pmt::from_uint64(d_schedule->next_jammed(slot + 1))));
        }
        d_bursts.push(std::move(burst), std::move(tags));
        return channels.size();
    }

    bool d_on_air;
    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    StreamTime d_time;
    std::shared_ptr<const Schedule> d_schedule;
    JamCursor d_cursor;
    JamSynthesizer d_synthesizer;
    LateBurstCounter d_late_bursts;
    OutputQueue d_bursts;
    Slot d_played_until = 0;
    std::atomic<std::uint64_t> d_spent = 0;
};

} // namespace

jammer::sptr jammer::make(const scenario::sptr& scenario, bool cabled_or_shielded)
{
    const Settings& settings = settings_of(scenario);
    if (settings.level == Level::air && !cabled_or_shielded)
        throw input_error("jamming on open air is illegal in most places, so the jammer "
                          "needs your statement that the set-up is cabled or shielded");
    const auto clock = clock_of(settings);
    auto block = gnuradio::make_block_sptr<jammer_impl>(
        schedule_of(settings), Plan(settings.protocol), layout_of(settings), clock,
        settings.seed, settings.level == Level::air);
    if (settings.level == Level::air)
        keep_for_sink_reports(block);
    return block;
}

} // namespace gr::epicast
