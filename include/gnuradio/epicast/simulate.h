// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/scenario.h>

#include <atomic>

namespace gr::epicast
{

/*!
 * \brief Runs a scenario in the slot model, and gives one line of JSON for each trial.
 * \ingroup epicast
 *
 * The results depend on the scenario and the trials' numbers, not on the threads. With
 * several superframes a trial has a line for each.
 *
 * \param scenario of any level; one made for IQ keeps the channels that it has there
 * \param engine `exact`, `reference` or `statistical`
 * \param trials how many, up to 10,000,000; 0 only checks that the engine can finish
 * \param first_trial the number of the first
 * \param threads how many trials run at once; 0 for as many as there are cores
 * \param per_node whether results list every node
 * \param stop if given, setting it ends the call early, with an `interrupted` result last
 * \throws input_error for an unknown engine, or a run that it cannot finish
 */
EPICAST_API std::vector<std::string> simulate(const scenario::sptr& scenario,
                                              const std::string& engine = "exact",
                                              std::uint64_t trials = 1,
                                              std::uint64_t first_trial = 0,
                                              unsigned threads = 0,
                                              bool per_node = false,
                                              const std::atomic<bool>* stop = nullptr);

} // namespace gr::epicast
