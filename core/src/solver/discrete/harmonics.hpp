// Projection of the equations on scalar, vector and tensor spherical harmonics.
//
// Only the multipoles of the basis are tested, with weights that fall away from the mode's own l.
// Least squares then acts like a Galerkin method: the error of omega goes as the square of the
// first multipole left out, which halves the angular resolution that a tolerance needs.
#pragma once

#include "discrete/mode_system.hpp"

namespace carillon {

/// Replaces the collocation's pointwise tests by harmonics within `width` of the sector's l.
void project_on_harmonics(Collocation& collocation, const BlackHole& hole, const Sector& sector,
                          int width);

}  // namespace carillon
