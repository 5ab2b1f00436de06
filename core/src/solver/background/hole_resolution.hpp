// Decides at which resolution a hole is solved next, from the tails of its series.
#pragma once

#include "discrete/tails.hpp"

namespace carillon {

/// The resolution that should bring both tails down to `accuracy`. It at most doubles in each
/// direction, since a short series shows its rate poorly.
[[nodiscard]] Resolution finer_for_hole(Resolution present, Tails tails, double accuracy);

}  // namespace carillon
