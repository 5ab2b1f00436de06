// The family and multipole that lead a mode found with no label.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// The multipole with the most power near the hole. Rotation can make it a neighbour of the mode's.
[[nodiscard]] int strongest_multipole(const ContourSeries& expansion);

/// `label` with the family and l that carry the mode on its own hole.
[[nodiscard]] ModeLabel present_leader(const ModeLabel& label, const ModeState& mode);

/// `label` with the family and l that carry the mode once the hole is brought to rest, where
/// multipoles do not mix. A mode that cannot be followed there is judged where it is.
[[nodiscard]] ModeLabel leader_of(const Theory& theory, const ModeLabel& label,
                                  const ModeState& mode);

}  // namespace carillon
