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

/// Whether no family that the leader is coupled to has waves at its l. Between two horizons some
/// changes of coordinates meet both boundary conditions, and so are roots.
[[nodiscard]] bool is_pure_gauge(const Theory& theory, const Hole& hole, const ModeLabel& leader);

}  // namespace carillon
