#include <fmt/format.h>

#include <algorithm>

#include "check/checks.hpp"
#include "soundness/factor_faults.hpp"

namespace carillon::check {
namespace {

Outcome factors_at(const Specimen& specimen, End end, const char* wave) {
  if (!is_within_reach(specimen, end)) {
    return skipped("the cosmological horizon is too far away; check a point where it is nearer");
  }
  double worst = 0;
  for (const Family& family : specimen.theory().description().families) {
    const FactorFinding finding = examine_factors(specimen, end, family);
    if (!finding.fault.empty()) {
      return failed(finding.fault);
    }
    worst = std::max(worst, finding.fit.misfit);
  }
  return passed(fmt::format("{}, and they fit the equations to {:.0e}", wave, worst));
}

}  // namespace

Outcome horizon_factors(const Specimen& specimen) {
  return factors_at(specimen, End::horizon, "ingoing");
}

Outcome infinity_factors(const Specimen& specimen) {
  return factors_at(specimen, End::infinity, "outgoing");
}

}  // namespace carillon::check
