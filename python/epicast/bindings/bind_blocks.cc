// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/epicast/epicast.h>

namespace gr::epicast
{
namespace
{

/// Every block is made from a scenario, and then its own `arguments`.
template <typename Block, typename Base = gr::block, typename... Arguments>
auto bind_block(py::module& module,
                const char* name,
                const char* summary,
                const Arguments&... arguments)
{
    py::class_<Block, Base, gr::basic_block, std::shared_ptr<Block>> block(module, name,
                                                                           summary);
    block.def(py::init(&Block::make), py::arg("scenario"), arguments...);
    return block;
}

void bind_monitor(py::module& module)
{
    auto block = bind_block<monitor>(module, "monitor",
                                     "Gathers the nodes' status into the result.",
                                     py::arg("index") = -1, py::arg("result_file") = "",
                                     py::arg("print_summary") = false);
    py::class_<monitor::counts>(block, "counts", "The run so far.")
        .def(py::init())
        .def_readonly("slots", &monitor::counts::slots)
        .def_readonly("informed", &monitor::counts::informed)
        .def_readonly("halted", &monitor::counts::halted)
        .def_readonly("max_node_cost", &monitor::counts::max_node_cost)
        .def_readonly("jammer_cost", &monitor::counts::jammer_cost);
    block.def("progress", &monitor::progress, "The run so far, for a live display.")
        .def("complete", &monitor::complete, "Whether the run is over.")
        .def("result", &monitor::result, "The result as one line of JSON.");
}

} // namespace

void bind_blocks(py::module& module)
{
    bind_block<node, gr::hier_block2>(
        module, "node", "One radio: the protocol, its transmitter and its receiver.",
        py::arg("index") = 0);
    bind_block<protocol>(module, "protocol", "Runs one node's state machine.",
                         py::arg("index") = 0);
    bind_block<framer>(module, "framer", "Makes the symbols of an authenticated frame.",
                       py::arg("index") = 0);
    bind_block<hop_transmitter>(module, "hop_transmitter",
                                "Emits each frame as a timed burst on its channel.");
    bind_block<hop_receiver>(module, "hop_receiver",
                             "Picks out a channel in the slots where a node listens.");
    bind_block<energy_detector>(module, "energy_detector",
                                "Tells silence from everything else.");
    bind_block<deframer>(module, "deframer", "Looks for an authentic frame in a slot.");
    bind_block<message_source>(module, "message_source",
                               "Emits the scenario's message as a PDU, once.");
    bind_block<loopback_channel>(
        module, "loopback_channel", "The air between the nodes of one flowgraph.",
        py::arg("observe_from") = 0, py::arg("observe_slots") = 0);
    bind_block<jammer>(module, "jammer", "Plays the scenario's jamming schedule.",
                       py::arg("cabled_or_shielded") = false)
        .def("spent", &jammer::spent, "On air, the energy of the bursts emitted so far.");
    bind_monitor(module);
}

} // namespace gr::epicast
