// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/recorder.h"

#include "blocks/monitor_impl.h"
#include "blocks/slot_history.h"
#include "blocks/stream_time.h"
#include "scenario/parts.h"

#include <gnuradio/top_block.h>

namespace gr::epicast
{
namespace
{

class recorder : public MessageBlock
{
public:
    recorder(const Settings& settings, std::shared_ptr<Recording> recording)
        : gr::block("epicast_recorder", sample_streams(1, 1), no_streams()),
          d_time(clock_of(settings)), d_history(layout_of(settings).slot_samples(), 1),
          d_recording(std::move(recording))
    {
    }

    int general_work(int,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star&) override
    {
        try {
            const StreamTime::Span head = d_time.head(input_tags(0, ninput_items[0]),
                                                      nitems_read(0), ninput_items[0]);
            d_history.seek(head.first);
            const std::int64_t slot = d_history.now();
            consume_each(d_history.append(static_cast<const gr_complex*>(input_items[0]),
                                          head.size));
            if (const Samples* whole = d_history.find(slot))
                d_recording->add_slot(slot, *whole);
            return 0;
        } catch (const std::exception& error) {
            d_logger->error("the recording ends here: {}", error.what());
            return WORK_DONE;
        }
    }

private:
    StreamTime d_time;
    SlotHistory d_history;
    std::shared_ptr<Recording> d_recording;
};

} // namespace

void attach_recorder(gr::top_block& flowgraph,
                     const gr::basic_block_sptr& source,
                     int port,
                     monitor_impl& run_monitor,
                     const Settings& settings,
                     const std::shared_ptr<Recording>& recording)
{
    flowgraph.connect(source, port,
                      gnuradio::make_block_sptr<recorder>(settings, recording), 0);
    run_monitor.add_sink([recording](const Event& event) { recording->note(event); });
}

} // namespace gr::epicast
