// The linearised equations on a stretch of the radial contour, at a frequency that is no mode's.
//
// A stretch that reaches at most one boundary has smooth solutions at any frequency, provided that
// the equations are consistent and the factors right at that boundary. The whole contour has none,
// unless some gauge freedom is left. So these faults can be told apart without finding a mode.
#pragma once

#include <vector>

#include "discrete/mode_system.hpp"
#include "soundness/specimen.hpp"

namespace carillon::check {

/// An interval of z, which is 1 at the horizon and -1 at infinity.
struct Stretch {
  double lowest;
  double highest;
};

/// It grows slowly, so that it cannot be a mode of a stable hole, and the wanted waves decay.
inline constexpr Complex trial_frequency(0.53, 0.06);

struct Patch {
  Stretch stretch;
  Sector sector;
  /// For each field, the field whose asymptotic factor it takes. Empty if each keeps its own.
  std::vector<int> factor_of{};
};

struct PatchSolution {
  /// The residual, relative to the terms of the equations and to the part of the solution asked
  /// for.
  double misfit = 0;
  /// The norm of each field.
  std::vector<double> field_sizes;
};

enum class Wanted { any_field, leading_multipole };

/// The best solution in which either anything, or the family's multipole l, is not zero.
[[nodiscard]] PatchSolution solve_patch(const Specimen& specimen, const Patch& patch,
                                        Resolution resolution, Wanted wanted);

/// The misfits of a full set of orthogonal solutions, the largest first.
[[nodiscard]] std::vector<double> all_misfits(const Specimen& specimen, const Patch& patch,
                                              Resolution resolution);

/// The fields that a mode of the family moves.
[[nodiscard]] Sector sector_of(const Specimen& specimen, const ModeLabel& label);

struct Fit {
  bool holds = false;
  double misfit = 0;
  /// The factor by which the last rise in resolution lowered it.
  double gain = 1;
};

/// Away from both boundaries.
inline constexpr Stretch interior{-0.1, 0.1};

/// Raises the resolution until the family's misfit vanishes or stalls.
[[nodiscard]] Fit fit_patch(const Specimen& specimen, const Patch& patch);

}  // namespace carillon::check
