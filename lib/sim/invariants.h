// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/result.h"

namespace gr::epicast
{

/// The two properties that Adv's proof rests on. Core and MultiCast have no helpers, so
/// there the first holds trivially and the second asks that all be informed instead.
struct Invariants {
    bool informed_before_first_helper = true;
    bool helpers_before_first_halt = true;
};

Invariants invariants_of(const RunResult& result);

} // namespace gr::epicast
