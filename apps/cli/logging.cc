// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/logging.h"

#include <gnuradio/logger.h>
#include <gnuradio/prefs.h>

#include <spdlog/sinks/dist_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>

namespace gr::epicast
{

// The log is set up before main(), so its preference can no longer be changed.
void log_to_standard_error()
{
    if (gr::prefs::singleton()->get_string("LOG", "log_file", "") != "stdout")
        return;
    const auto backend = std::static_pointer_cast<spdlog::sinks::dist_sink_mt>(
        gr::logging::singleton().default_backend());
    backend->set_sinks({std::make_shared<spdlog::sinks::stderr_color_sink_st>()});
}

} // namespace gr::epicast
