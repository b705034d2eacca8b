// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/jammer.h>

#include "api/scenario_impl.h"
#include "blocks/jam_cursor.h"
#include "blocks/message_block.h"
#include "blocks/output_queue.h"
#include "blocks/stream_time.h"
#include "blocks/time_tags.h"
#include "phy/jam_synthesizer.h"
#include "scenario/parts.h"

#include <gnuradio/block_detail.h>

#include <atomic>

namespace gr::epicast
{
namespace
{

Slot lead_of(const Settings& settings) { return settings.protocol.lookahead + 8; }

class jammer_impl : public jammer, public MessageBlock
{
public:
    explicit jammer_impl(const Settings& settings)
        : gr::block("epicast_jammer",
                    sample_streams(0, settings.level == Level::air ? 1 : 0),
                    sample_streams(1, 1)),
          d_on_air(settings.level == Level::air), d_layout(layout_of(settings)),
          d_clock(clock_of(settings)), d_time(d_layout, d_clock),
          d_schedule(schedule_of(settings)),
          d_cursor(d_schedule, lead_of(settings), Plan(settings.protocol).limit()),
          d_synthesizer(d_layout, settings.seed)
    {
        set_tag_propagation_policy(TPP_DONT);
        // Room for the whole lead: a full output would keep it from reading the time.
        buffer_slots(*this, d_layout, d_on_air ? lead_of(settings) : 4);
        on_pdu(keys().demand, [this](const Pdu& demand) {
            if (d_on_air)
                throw input_error("an on-air jammer follows its radio's time instead");
            queue_burst(demand.slot());
        });
    }

    std::uint64_t spent() const override { return d_spent; }

    void forecast(int, gr_vector_int& required) override
    {
        std::fill(required.begin(), required.end(),
                  d_bursts.empty() && !d_cursor.due() ? 1 : 0);
    }

    int general_work(int room,
                     gr_vector_int& available,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& outputs) override
    {
        if (d_on_air && !follow_time(available))
            return WORK_DONE;
        if (d_on_air && d_bursts.empty()) {
            if (d_cursor.finished())
                return WORK_DONE;
            if (d_cursor.due())
                d_spent += queue_burst(d_cursor.take());
        }
        return d_bursts.write(*this, 0, outputs[0], room);
    }

private:
    bool follow_time(const gr_vector_int& available)
    {
        try {
            if (available.empty()) {
                d_cursor.free_run();
            } else if (available[0] > 0) {
                const StreamTime::Stretch head = d_time.head(*this, available[0]);
                const auto slot_samples =
                    static_cast<SampleIndex>(d_layout.slot_samples());
                d_cursor.tick(floor_div(head.first + static_cast<SampleIndex>(head.size),
                                        slot_samples));
                consume_each(static_cast<int>(head.size));
                // After a call with no output, GNU Radio waits for the next block to
                // leave work(). A sink stays there while its radio is full, and the
                // source would overflow meanwhile, so this call is passed off as a
                // productive one.
                detail()->d_produce_or = 1;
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
        std::vector<Channel> channels = d_schedule->channels(slot);
        const std::uint64_t cost = channels.size();
        channels.erase(
            std::lower_bound(channels.begin(), channels.end(), d_layout.channels()),
            channels.end());
        if (channels.empty() && d_on_air)
            return cost;

        Samples burst =
            channels.empty() ? Samples(1) : d_synthesizer.burst(slot, channels);
        auto tags = burst_tags(d_clock, d_layout.jam_start(slot), burst.size());
        if (!d_on_air)
            tags.push_back(make_tag(keys().next_slot,
                                    pmt::from_uint64(d_schedule->next_jammed(slot + 1))));
        d_bursts.push(std::move(burst), std::move(tags));
        return cost;
    }

    bool d_on_air;
    Layout d_layout;
    SampleClock d_clock;
    StreamTime d_time;
    std::shared_ptr<const Schedule> d_schedule;
    JamCursor d_cursor;
    JamSynthesizer d_synthesizer;
    OutputQueue d_bursts;
    std::atomic<std::uint64_t> d_spent = 0;
};

} // namespace

jammer::sptr jammer::make(const scenario::sptr& scenario, bool cabled_or_shielded)
{
    const Settings& settings = settings_of(scenario);
    if (settings.level == Level::air && !cabled_or_shielded)
        throw input_error("jamming on open air is illegal in most places, so the jammer "
                          "needs your statement that the set-up is cabled or shielded");
    return gnuradio::make_block_sptr<jammer_impl>(settings);
}

} // namespace gr::epicast
