// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/epicast/epicast.h>

namespace gr::epicast
{
namespace
{

/// A block that is made from a scenario, and then its own `arguments`.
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

template <typename Block, typename Class>
void bind_result(Class& block)
{
    block.def("progress", &Block::progress, "The run so far, for a live display.")
        .def("complete", &Block::complete, "Whether the run is over.")
        .def("result", &Block::result, "The result as one line of JSON.");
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
        .def_readonly("jammer_cost", &monitor::counts::jammer_cost)
        .def_readonly("is_informed", &monitor::counts::is_informed);
    bind_result<monitor>(block);
}

void bind_network(py::module& module)
{
    auto block = bind_block<network>(module, "network", "A whole loopback network.",
                                     py::arg("result_file") = "",
                                     py::arg("print_summary") = false);
    bind_result<network>(block);
    block.def("set_jammer_enabled", &network::set_jammer_enabled, py::arg("enabled"))
        .def("set_jammer_power_db", &network::set_jammer_power_db, py::arg("power_db"))
        .def("set_jammer_waveform", &network::set_jammer_waveform, py::arg("name"))
        .def("set_jammer_fraction", &network::set_jammer_fraction, py::arg("fraction"))
        .def("set_snr_db", &network::set_snr_db, py::arg("snr_db"))
        .def("set_scenario", &network::set_scenario, py::arg("edited"));
}

/// Both begin with the same parameters.
template <typename Block, typename... Arguments>
void bind_packet_block(py::module& module,
                       const char* name,
                       const char* summary,
                       const Arguments&... arguments)
{
    py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>(module, name,
                                                                          summary)
        .def(py::init(&Block::make), py::arg("channels") = 8,
             py::arg("payload_bytes") = 32, py::arg("sample_rate") = 0,
             py::arg("key_file") = "", py::arg("run") = 1, arguments...)
        .def("sample_rate", &Block::sample_rate, "In Hz.");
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
        py::arg("observe_from") = 0, py::arg("observe_slots") = 0)
        .def("set_snr_db", &loopback_channel::set_snr_db, py::arg("snr_db"))
        .def("set_scenario", &loopback_channel::set_scenario, py::arg("edited"));
    bind_block<jammer>(module, "jammer", "Plays the scenario's jamming schedule.",
                       py::arg("cabled_or_shielded") = false)
        .def("spent", &jammer::spent, "The energy of the slots played so far.")
        .def("set_enabled", &jammer::set_enabled, py::arg("enabled"))
        .def("set_power_db", &jammer::set_power_db, py::arg("power_db"))
        .def("set_waveform", &jammer::set_waveform, py::arg("name"))
        .def("set_fraction", &jammer::set_fraction, py::arg("fraction"))
        .def("set_scenario", &jammer::set_scenario, py::arg("edited"));
    bind_monitor(module);
    bind_network(module);
    bind_packet_block<packet_transmitter>(module, "packet_transmitter",
                                          "Turns PDUs into a continuous stream.",
                                          py::arg("channel") = -1, py::arg("sender") = 0);
    bind_packet_block<packet_receiver>(module, "packet_receiver",
                                       "Searches every channel of a stream for frames.");
}

} // namespace gr::epicast
