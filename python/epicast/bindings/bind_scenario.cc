// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "scenario/keys.h"
#include "scenario/settings.h"
#include "scenario/sweep_file.h"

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

scenario::sptr make_scenario(const py::object& settings,
                             const py::object& file,
                             const std::string& level)
{
    std::map<std::string, std::string> overrides;
    if (!settings.is_none())
        for (const auto& [key, value] : py::dict(settings))
            overrides[py::str(key)] = value_as_text(value);
    const auto path =
        file.is_none()
            ? std::string()
            : py::module::import("os").attr("fsencode")(file).cast<std::string>();
    return scenario::make(level, path, overrides);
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
        "TOML `file`. `level` is \"slots\", \"loopback\" or \"air\".")
        .def(py::init(&make_scenario), py::arg("settings") = py::none(),
             py::arg("file") = py::none(), py::arg("level") = "loopback")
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
}

} // namespace gr::epicast
