// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

#include <atomic>

namespace gr::epicast
{

/*!
 * \brief Runs a whole network as IQ samples, and gives its result as one line of JSON.
 * \ingroup epicast
 *
 * A flowgraph of node blocks around a loopback_channel gives the same run. With several
 * superframes there is a line for each.
 *
 * \param scenario of level `loopback`
 * \param stop if given, setting it ends the run early, as `interrupted`
 * \throws input_error for a scenario of another level, or a run that could never end
 */
EPICAST_API std::string loopback(const scenario::sptr& scenario,
                                 const std::atomic<bool>* stop = nullptr);

} // namespace gr::epicast
