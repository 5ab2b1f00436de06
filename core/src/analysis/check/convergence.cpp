// Does the solver find a low mode of each family, with a residual that falls as it should?
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bound/bound_theory.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/solve/solve.hpp"
#include "check/checks.hpp"
#include "continuation/path.hpp"
#include "discrete/tails.hpp"
#include "soundness/violation.hpp"

namespace carillon::check {
namespace {

/// A sound hole's series reach rounding, far below this, unless they have an excuse.
constexpr double stalled = 1e-8;
/// The points that the check chooses lie within this of the origin.
constexpr double gentle = 0.15;
/// A singularity within this share of the clearance is one of the theory's own.
constexpr double close_behind = 0.5;

/// Why a sound hole may converge slowly: a massive field decays as no series in 1 / r does, higher
/// derivatives have further solutions, and strong fields bring a singularity near.
bool has_excuse(const Specimen& specimen) {
  const Hole& hole = specimen.whole();
  const Description& description = specimen.theory().description();
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= gentle; };
  const auto is_massive = [&](const Family& family) {
    return massive_wave_of(hole, {0, 0, 0, family.name}).has_value();
  };
  return !std::ranges::equal(hole.values, origin_of(description, hole.values), is_near) ||
         std::ranges::any_of(description.families, is_massive) ||
         radial_order(specimen.hole().equations().terms()) > 2 ||
         singularity_behind(hole.background->expansion) < close_behind * hole.horizon().clearance;
}

}  // namespace

Outcome convergence(const Specimen& specimen) {
  constexpr double tolerance = 1e-6;
  // A mode is a hundred times as sensitive as the last coefficients of its hole, or more.
  if (const double truncation = specimen.whole().truncation; truncation > tolerance / 1000) {
    if (truncation > stalled && !has_excuse(specimen)) {
      return failed(fmt::format(
          "the hole's own series stall at {:.0e}. Either an unknown function is no series in 1 / r "
          "from the power that the theory supposes, or the equations contradict each other "
          "slightly",
          truncation));
    }
    return skipped(fmt::format(
        "the hole's own series reach only {:.0e} here, so its modes will converge slowly too",
        truncation));
  }
  double coarse = 0;
  double fine = 0;
  for (const Family& family : specimen.theory().description().families) {
    // With m = 1 both the dragging of frames and the special gauge of l = 1 take part.
    const ModeLabel label{std::max(1, family.lowest_l), 1, 0, family.name};
    const ModeResult mode =
        solve_mode(specimen.theory(), {label}, specimen.values(), {.tolerance = tolerance});
    if (mode.status == Status::failed) {
      return failed(fmt::format("{} fails: {}", mode_name(label), mode.message));
    }
    const double first = mode.solves.front().residuals.back();
    const double last = mode.solves.back().residuals.back();
    const bool stalls = last > 10 * tolerance && last > first / 2;
    if (mode.status != Status::converged || stalls) {
      return failed(fmt::format(
          "{} does not converge: its residual goes from {:.0e} to {:.0e}, and its error is {:.0e}. "
          "The equations hold locally, so look for a singularity near the contour, or for a "
          "constant that the gauge removes at a low multipole",
          mode_name(label), first, last, mode.error));
    }
    coarse = std::max(coarse, first);
    fine = std::max(fine, last);
  }
  return passed(
      fmt::format("each family reaches {:.0e}, as the residual falls from {:.0e} to {:.0e}",
                  tolerance, coarse, fine));
}

}  // namespace carillon::check
