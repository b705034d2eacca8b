// SPDX-License-Identifier: GPL-3.0-or-later
#include "flowgraphs/recorder.h"

#include "blocks/monitor_impl.h"
#include "blocks/slot_history.h"
#include "blocks/stream_time.h"
#include "scenario/parts.h"

#include <gnuradio/top_block.h>

namespace gr::epicast
{
namespace
{

class recorder : public gr::block
{
public:
    recorder(const Settings& settings, std::shared_ptr<Recording> recording)
        : gr::block("epicast_recorder", sample_streams(1, 1), no_streams()),
          d_time(layout_of(settings), clock_of(settings)),
          d_history(layout_of(settings).slot_samples(), 1),
          d_recording(std::move(recording))
    {
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star&) override
    {
        try {
            const StreamTime::Stretch head = d_time.head(*this, available[0]);
            d_history.seek(head.first);
            const std::int64_t slot = d_history.now();
            consume_each(
                d_history.append(static_cast<const Sample*>(inputs[0]), head.size));
            if (const Samples* whole = d_history.find(slot))
                d_recording->add_slot(slot, *whole);
            return 0;
        } catch (const std::exception&) {
            // The node reads the same tags, and reports what is wrong with them.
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
                     monitor_impl& watcher,
                     const Settings& settings,
                     const std::shared_ptr<Recording>& recording)
{
    flowgraph.connect(source, port,
                      gnuradio::make_block_sptr<recorder>(settings, recording), 0);
    watcher.add_sink([recording](const Event& event) { recording->note(event); });
}

} // namespace gr::epicast
