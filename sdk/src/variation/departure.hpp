// Far from a hole, a term such as Born and Infeld's 1 - sqrt(1 + X) is a small difference of large
// numbers, and its rounding acts as a cosmological constant. So the metric's equations are
// rewritten as departures from their values in the vacuum, by rules in which nothing cancels:
//
//   D(a b) = Da b + a0 Db,   D sqrt(a) = Da / (sqrt(a) + sqrt(a0)),
//   D exp(a) = 2 exp((a + a0) / 2) sinh(Da / 2),   D log(a) = 2 artanh(Da / (a + a0)),   ...
#pragma once

#include "variation/varied_theory.hpp"

namespace carillon::sdk {

/// The vacuum must solve the equations, and the backgrounds must be constants.
void subtract_vacuum(VariedTheory& theory);

}  // namespace carillon::sdk
