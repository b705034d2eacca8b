// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/energy_detector.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/status.h"
#include "phy/detector.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

class energy_detector_impl : public energy_detector, public MessageBlock
{
public:
    explicit energy_detector_impl(const scenario::sptr& scenario)
        : gr::block("epicast_energy_detector", no_streams(), no_streams()),
          MessageBlock({BlockKind::detector, shared_settings(scenario)}),
          d_detector(layout_of(settings()), floor_of(settings()))
    {
        on_pdu(keys().slot, [this](Pdu pdu) {
            if (pdu.has(keys().slot))
                detect(pdu);
            publish(keys().detection, pdu);
        });
        message_port_register_out(keys().detection);
    }

private:
    void detect(Pdu& pdu) const
    {
        const Detection detection = d_detector.detect(
            {pdu.samples(), pdu.flag(keys().overloaded)}, pdu.channel());
        set_heard(pdu, detection.silent ? Heard::silence : Heard::noise);
        pdu.set(keys().power_db, pmt::from_double(to_db(detection.power)));
    }

    Detector d_detector;
};

} // namespace

energy_detector::sptr energy_detector::make(const scenario::sptr& scenario)
{
    require_iq(settings_of(scenario));
    return gnuradio::make_block_sptr<energy_detector_impl>(scenario);
}

} // namespace gr::epicast
