// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "api/scenario_state.h"
#include "scenario/key_file.h"
#include "scenario/keys.h"
#include "scenario/settings.h"
#include "scenario/sweep_file.h"
#include "scenario/toml_file.h"

#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{
namespace
{

/// A Python value as a user would type it after --set. None overrides nothing.
std::string value_as_text(const py::handle& value)
{
    if (value.is_none())
        return "";
    if (py::isinstance<py::str>(value) || py::isinstance<py::bytes>(value))
        return value.cast<std::string>();
    if (!py::isinstance<py::iterable>(value))
        return py::str(value);
    std::string list;
    for (const py::handle& item : value)
        list += (list.empty() ? "" : ", ") + value_as_text(item);
    return list;
}

/// {"network": {"nodes": 4}} stands for {"network.nodes": 4}, as in TOML.
void add_keys(const py::handle& settings,
              const std::string& table,
              std::map<std::string, std::string>& overrides)
{
    const auto mapping = py::module::import("collections.abc").attr("Mapping");
    for (const auto& [key, value] :
         py::dict(py::reinterpret_borrow<py::object>(settings))) {
        const std::string name = table + std::string(py::str(key));
        if (table.empty() && py::isinstance(value, mapping))
            add_keys(value, name + ".", overrides);
        else if (name == "format" && value_as_text(value) == "1") // from a scenario file
            continue;
        else if (py::isinstance(value, mapping))
            throw input_error(name + " takes a value, not a dictionary");
        else if (!overrides.emplace(name, value_as_text(value)).second)
            throw input_error(name + " is given twice");
    }
}

scenario::sptr make_scenario(const py::object& settings,
                             const py::object& file,
                             const std::string& level)
{
    const auto os = py::module::import("os");
    if (py::isinstance<py::str>(settings) || py::isinstance<py::bytes>(settings) ||
        py::isinstance(settings, os.attr("PathLike"))) {
        if (!file.is_none())
            throw input_error("two files are given; a scenario has one");
        return make_scenario(py::none(), settings, level);
    }
    if (!settings.is_none() && !py::isinstance<py::iterable>(settings))
        throw py::type_error(
            "settings must be a dictionary of keys, or a scenario file's path");
    std::map<std::string, std::string> overrides;
    if (!settings.is_none())
        add_keys(settings, "", overrides);
    return scenario::make(
        level, file.is_none() ? "" : os.attr("fsencode")(file).cast<std::string>(),
        overrides);
}

/// Bytes that are not UTF-8 become surrogates.
py::dict given_keys(const ScenarioState& state)
{
    py::dict given;
    for (const auto& [name, text] : state.given)
        given[py::str(name)] = py::bytes(text).attr("decode")("utf-8", "surrogateescape");
    return given;
}

py::str scenario_repr(const scenario::sptr& scenario)
{
    const ScenarioState state = state_of(scenario);
    return py::str("scenario({!r}, level={!r}){}")
        .format(given_keys(state), state.level,
                state.trial == 0 ? ""
                                 : ".for_trial(" + std::to_string(state.trial) + ")");
}

constexpr int pickle_format = 1;

py::tuple pickled(const scenario::sptr& scenario)
{
    const ScenarioState state = state_of(scenario);
    return py::make_tuple(pickle_format, state.level, given_keys(state), state.trial);
}

scenario::sptr unpickled(const py::tuple& fields)
{
    if (fields[0].cast<int>() != pickle_format)
        throw input_error("this scenario was pickled by a later release");
    ScenarioState state{
        fields[1].cast<std::string>(), {}, fields[3].cast<std::uint64_t>()};
    for (const auto& [name, text] : fields[2].cast<py::dict>())
        state.given[name.cast<std::string>()] =
            text.attr("encode")("utf-8", "surrogateescape").cast<std::string>();
    return scenario_from(state);
}

py::bytes message_of(const scenario& scenario)
{
    const auto bytes = scenario.message();
    return std::string(bytes.begin(), bytes.end());
}

py::dict describe_key(const std::string& name)
{
    Settings defaults;
    const Keys keys(defaults);
    const Key& key = keys.find(name);
    return py::dict(py::arg("is_text") = key.type == Key::Type::text,
                    py::arg("is_path") = key.type == Key::Type::path,
                    py::arg("choices") = key.choices);
}

} // namespace

void bind_scenario(py::module& module)
{
    py::class_<scenario, scenario::sptr>(
        module, "scenario",
        "The checked settings of a broadcast, shared by every block.\n\n"
        "`settings` maps keys, as `epicast keys` lists them, to values that override the "
        "TOML `file`; or it is that file's path. `level` is \"slots\", \"loopback\" or "
        "\"air\". A pickle holds the keys that were set, and the files that they name "
        "are read again.")
        .def(py::init(&make_scenario), py::arg("settings") = py::none(),
             py::arg("file") = py::none(), py::arg("level") = "loopback")
        .def(py::pickle(&pickled, &unpickled))
        .def("__repr__", &scenario_repr)
        .def("level", &scenario::level)
        .def("get", &scenario::get, py::arg("key"), "The value in force, as text.")
        .def("message", &message_of, "The bytes that node 0 broadcasts.")
        .def("slot_samples", &scenario::slot_samples, "A slot's length in samples.")
        .def("warnings", &scenario::warnings, "What is allowed, but probably not meant.")
        .def("to_json", &scenario::to_json, "Every setting in force, secrets excepted.")
        .def("for_trial", &scenario::for_trial, py::arg("trial"),
             "The same scenario with the seed of a trial.");

    // For tools/generate alone.
    module.def("describe_key", &describe_key);

    // For `epicast sweep` alone.
    py::class_<SweepFile>(module, "SweepFile")
        .def_readonly("trials", &SweepFile::trials)
        .def_readonly("engine", &SweepFile::engine)
        .def_readonly("settings", &SweepFile::settings)
        .def_readonly("axes", &SweepFile::axes)
        .def_readonly("file_keys", &SweepFile::file_keys);
    module.def("read_sweep", &read_sweep_file);
    module.def("read_toml_text", &read_toml_text);
    module.def("new_key_file", [] { return key_file_text(new_key()); });
}

} // namespace gr::epicast
