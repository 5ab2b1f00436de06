// Does the solver find a low mode of each family, with a residual that falls as it should?
#include <fmt/format.h>

#include <algorithm>

#include "carillon/plan/naming.hpp"
#include "carillon/solve/solve.hpp"
#include "check/checks.hpp"

namespace carillon::check {

Outcome convergence(const Specimen& specimen) {
  constexpr double tolerance = 1e-6;
  // A mode is a hundred times as sensitive as the last coefficients of its hole, or more.
  if (const double truncation = specimen.whole().truncation; truncation > tolerance / 1000) {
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
