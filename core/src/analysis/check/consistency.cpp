// Have the linearised equations, which outnumber the fields, any solution away from the boundaries?
#include <fmt/format.h>

#include <algorithm>

#include "check/checks.hpp"
#include "soundness/patch.hpp"

namespace carillon::check {

Outcome consistency(const Specimen& specimen) {
  double worst = 0;
  for (const Family& family : specimen.theory().description().families) {
    // With m = 0 the lowest multipoles, where the gauge is special, take part.
    const Fit fit =
        fit_patch(specimen, {interior, sector_of(specimen, {family.lowest_l, 0, 0, family.name})});
    if (!fit.holds) {
      return failed(fmt::format(
          "the equations have no solution of the family \"{}\" with l = {}, even away from the "
          "boundaries: the residual stalls at {:.0e}. Either they contradict each other, as when "
          "a source is not conserved, or the gauge removes a field or a multipole that they need",
          family.name, family.lowest_l, fit.misfit));
    }
    worst = std::max(worst, fit.misfit);
  }
  return passed(fmt::format("every family solves the equations locally, to {:.0e}", worst));
}

}  // namespace carillon::check
