// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::epicast
{

namespace py = pybind11;

void bind_scenario(py::module& module);
void bind_runs(py::module& module);
void bind_blocks(py::module& module);

} // namespace gr::epicast
