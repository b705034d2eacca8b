// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/deframer.h>

#include "api/scenario_impl.h"
#include "blocks/frame_fields.h"
#include "blocks/message_block.h"
#include "blocks/status.h"
#include "phy/deframer.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

class deframer_impl : public deframer, public MessageBlock
{
public:
    deframer_impl(const scenario::sptr& scenario, const FrameKey& key)
        : gr::block("epicast_deframer", no_streams(), no_streams()),
          MessageBlock({BlockKind::deframer, shared_settings(scenario)}),
          d_deframer(layout_of(settings()), key, run_id(settings()), floor_of(settings()))
    {
        on_pdu(keys().detection, [this](Pdu pdu) {
            if (pdu.has(keys().slot))
                decode(pdu);
            publish(keys().heard, pdu);
        });
        message_port_register_out(keys().heard);
    }

private:
    void end_run() override { publish(keys().heard, Pdu().set(keys().end, pmt::PMT_T)); }

    void decode(Pdu& pdu)
    {
        const bool silent = heard_in(pdu) == Heard::silence;
        const auto reception =
            silent ? std::nullopt
                   : d_deframer.decode(pdu.samples(), pdu.slot(), pdu.channel());
        if (!reception) {
            set_heard(pdu, silent ? Heard::silence : Heard::noise);
            pdu.set_data(Bytes());
            return;
        }
        const Frame& frame = reception->frame;
        set_heard(pdu, heard_as(frame.type));
        pdu.set(keys().snr_db, pmt::from_double(reception->snr_db))
            .set(keys().cfo_hz, pmt::from_double(reception->cfo_hz))
            .set(keys().delay_s, pmt::from_double(reception->delay_seconds));
        set_frame(pdu, frame, settings().radio.frame_version);
    }

    Deframer d_deframer;
};

} // namespace

deframer::sptr deframer::make(const scenario::sptr& scenario)
{
    const Settings& settings = settings_of(scenario);
    require_iq(settings);
    return gnuradio::make_block_sptr<deframer_impl>(scenario, frame_key(settings));
}

} // namespace gr::epicast
