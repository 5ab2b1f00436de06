// A known mode, carried from the complex contour of its solve to the real axis.
//
// There the ingoing wave decays as exp(-2 |Im omega| r) against the outgoing one, and polynomials
// imitate it so well that A(omega) v = 0 has many near solutions. The known series tells them
// apart: it is analytic, so it holds on the real axis too, exactly at the horizon and roughly
// elsewhere. Its values are added as rows, each with a weight w that says how far it is trusted:
//
//   minimise |A(omega) v|^2 + sum over multipoles and anchors of w^2 |u(anchor) - known(anchor)|^2.
#pragma once

#include "discrete/mode_system.hpp"

namespace carillon {

/// The system's scale must be real. The result has the normalisation of `known`.
[[nodiscard]] ContourSeries carry_to_real_axis(ModeSystem system, Complex omega,
                                               const ContourSeries& known);

/// The same mode at the system's resolution, on the contour of `known`. Its one anchor, near the
/// horizon, only sets the normalisation.
[[nodiscard]] ContourSeries refit_on_contour(ModeSystem system, Complex omega,
                                             const ContourSeries& known);

}  // namespace carillon
