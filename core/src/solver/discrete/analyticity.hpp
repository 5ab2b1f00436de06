// Whether a contour may stand in for the real axis.
//
// It may if the equations have no singularity between the two. If they have one, the solver still
// converges, but to the frequency of another problem. The strip between the two is cut into cells,
// and by Cauchy's theorem the integral of each coefficient around each cell must vanish.
#pragma once

#include "discrete/mode_system.hpp"

namespace carillon {

/// Throws, with the place and the cure, if a term on the sector's fields is singular there. The
/// hole must be in closed form, since a numerical one is known only along its own contour.
void require_analytic(const BlackHole& hole, const Sector& sector, const Contour& contour);

}  // namespace carillon
