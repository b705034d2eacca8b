// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/hop_transmitter.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/output_queue.h"
#include "blocks/sequencer.h"
#include "blocks/time_tags.h"
#include "phy/modulator.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

void check_queue_fits(const Settings& settings, const Layout& layout)
{
    constexpr double most_gib = 8;
    const double nodes = settings.level == Level::loopback ? settings.protocol.nodes : 1;
    const auto slots =
        static_cast<double>(settings.protocol.lookahead + Sequencer::window);
    const double gib =
        nodes * slots * layout.slot_samples() * sizeof(Sample) / (1U << 30U);
    if (gib > most_gib)
        throw input_error(fmt::format(
            "the bursts that are planned ahead could take {:.1f} GiB, and the limit is "
            "{}; "
            "lower protocol.lookahead, the nodes, the channels or the slot's length",
            gib, most_gib));
}

class hop_transmitter_impl : public hop_transmitter, public MessageBlock
{
public:
    explicit hop_transmitter_impl(const Settings& settings)
        : gr::block("epicast_hop_transmitter", no_streams(), sample_streams(1, 1)),
          d_layout(layout_of(settings)), d_clock(clock_of(settings)),
          d_modulator(d_layout)
    {
        check_queue_fits(settings, d_layout);
        buffer_slots(*this, d_layout, 2);
        on_pdu(keys().frame, [this](const Pdu& frame) {
            Samples burst = d_modulator.burst(frame.samples(), frame.channel());
            auto tags =
                burst_tags(d_clock, d_layout.burst_start(frame.slot()), burst.size());
            d_bursts.push(std::move(burst), std::move(tags));
        });
    }

    int general_work(int room,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& outputs) override
    {
        return d_bursts.write(*this, 0, outputs[0], room);
    }

private:
    Layout d_layout;
    SampleClock d_clock;
    Modulator d_modulator;
    OutputQueue d_bursts;
};

} // namespace

hop_transmitter::sptr hop_transmitter::make(const scenario::sptr& scenario)
{
    return gnuradio::make_block_sptr<hop_transmitter_impl>(settings_of(scenario));
}

} // namespace gr::epicast
