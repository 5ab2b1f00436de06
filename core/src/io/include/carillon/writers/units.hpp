// From M omega to what a detector sees. With T = (1 + z) G M / c^3:
//
//   f = Re(M omega) / (2 pi T),   tau = -T / Im(M omega),   Q = pi f tau.
#pragma once

#include <optional>

#include "carillon/plan/plan.hpp"
#include "carillon/writers/sheet.hpp"

namespace carillon {

struct Ringdown {
  Estimate frequency_hz;
  /// Negative for a mode that grows. Both are unset if Im omega is within its error of zero.
  std::optional<Estimate> damping_time_s;
  std::optional<Estimate> quality_factor;
};

/// `error` is that of omega, and the results' errors follow from it.
[[nodiscard]] Ringdown in_physical_units(Complex omega, double error, const PhysicalUnits& units);

}  // namespace carillon
