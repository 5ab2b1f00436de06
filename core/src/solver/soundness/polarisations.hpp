// How many independent waves a family holds: the number of its solutions that fall into the
// horizon at one frequency. Each has a ladder of overtones, and a count must find them all.
#pragma once

#include "carillon/interface/theory.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// For the label's l, at the origin of the parameters. At least 1.
[[nodiscard]] int polarisations(const Theory& theory, const ModeLabel& label,
                                const ParameterValues& origin);

}  // namespace carillon
