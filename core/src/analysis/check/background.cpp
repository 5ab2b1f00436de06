// Does the stationary hole solve the nonlinear field equations?
#include <fmt/format.h>

#include "check/checks.hpp"
#include "soundness/violation.hpp"

namespace carillon::check {

Outcome background(const Specimen& specimen) {
  if (specimen.model().find<BackgroundEquations>() == nullptr) {
    return skipped("the plugin does not give its nonlinear equations");
  }
  const Violation violation = violation_of(specimen.whole(), Specimen::probe(), specimen.noise());
  return violation.equations.empty()
             ? passed(fmt::format("it solves the field equations to {:.0e}", violation.size))
             : failed(violation.text());
}

}  // namespace carillon::check
