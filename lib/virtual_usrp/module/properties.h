// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link.h"

#include <uhd/property_tree.hpp>

#include <memory>

namespace gr::epicast
{

/// The property tree through which UHD's multi_usrp works the device.
uhd::property_tree::sptr make_properties(const std::shared_ptr<Link>& link,
                                         const uhd::device_addr_t& arguments);

} // namespace gr::epicast
