// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/epicast/errors.h>

PYBIND11_MODULE(_native, module)
{
    using namespace gr::epicast;

    // It registers the base classes of our blocks.
    py::module::import("gnuradio.gr");

    module.attr("__version__") = EPICAST_VERSION;
    py::register_exception<input_error>(module, "input_error", PyExc_ValueError);
    py::register_exception<device_error>(module, "device_error", PyExc_RuntimeError);
    bind_scenario(module);
    bind_runs(module);
    bind_blocks(module);
}
