// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/node.h>
#include <gnuradio/epicast/simulate.h>

#include <iostream>

int main()
{
    using namespace gr::epicast;
    const auto settings = scenario::make("loopback", "", {{"network.nodes", "4"}});
    std::cout << node::make(settings, 1)->name() << '\n';
    std::cout << simulate(settings).front() << '\n';
}
