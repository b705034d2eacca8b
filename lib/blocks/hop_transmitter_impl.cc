// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/hop_transmitter.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/node_parts.h"
#include "blocks/stream_time.h"
#include "network/sequencer.h"
#include "phy/modulator.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

class hop_transmitter_impl : public hop_transmitter, public MessageBlock
{
public:
    hop_transmitter_impl(const scenario::sptr& scenario, SharedClock network_clock)
        : gr::block("epicast_hop_transmitter", no_streams(), sample_streams(1, 1)),
          MessageBlock({BlockKind::transmitter, shared_settings(scenario)}),
          d_layout(layout_of(settings())), d_clock(clock_of(settings())),
          d_network_clock(std::move(network_clock)), d_modulator(d_layout)
    {
        reserve_output(2 * d_layout.slot_samples());
        on_pdu(keys().frame, [this](const Pdu& frame) {
            SampleIndex start = d_layout.burst_start(d_network_clock ? frame.signed_slot()
                                                                     : frame.slot());
            if (d_network_clock)
                start = d_network_clock->from_grid(start);
            queue_burst(d_bursts, *d_clock, start,
                        d_modulator.burst(frame.samples(), frame.channel()),
                        d_layout.burst_offset());
        });
    }

    int general_work(int noutput_items,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& output_items) override
    {
        return write_output(d_bursts, 0, output_items[0], noutput_items);
    }

private:
    void begin_run() override { d_bursts = {}; }
    void flush() override { d_bursts.flush_more(); }

    void read_wiring(const Wiring& wiring) override
    {
        if (wiring.reaches_indirectly(own_port("0"), BlockKind::channel))
            d_bursts.add_padding();
    }

    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    SharedClock d_network_clock;
    Modulator d_modulator;
    OutputQueue d_bursts;
};

} // namespace

hop_transmitter::sptr make_hop_transmitter(const scenario::sptr& scenario,
                                           SharedClock clock)
{
    const Settings& settings = settings_of(scenario);
    const Layout layout = layout_of(settings);
    check_planned_bursts(settings.level == Level::loopback ? settings.protocol.nodes : 1,
                         settings.protocol.lookahead, layout.slot_samples());
    return gnuradio::make_block_sptr<hop_transmitter_impl>(scenario, std::move(clock));
}

hop_transmitter::sptr hop_transmitter::make(const scenario::sptr& scenario)
{
    return make_hop_transmitter(scenario, clock_of_single_block(settings_of(scenario)));
}

} // namespace gr::epicast
