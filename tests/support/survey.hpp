// Kerr's modes against the oracle, for the tests and for scripts/survey.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "carillon/results/results.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon::testing {

struct Trial {
  /// -2 for gravity, -1 for electromagnetism, 0 for a scalar.
  int spin_weight = -2;
  ModeLabel label;
  std::vector<double> spins;
  double tolerance = 0;
};

struct Judged {
  double spin = 0;
  ModeResult mode;
  /// The distance to the oracle's frequency. NaN if the row failed, or the oracle has none.
  double true_error = 0;
  /// What the oracle itself may be off by.
  double oracle_error = 0;

  [[nodiscard]] bool is_wrong() const { return true_error > mode.error + oracle_error; }
};

/// Any field, l up to 4, any m, n up to `highest_n`, one spin up to `highest_spin`, and a tolerance
/// from 1e-4 to 1e-12. The same for a seed on every machine.
[[nodiscard]] Trial random_trial(std::mt19937& random, int highest_n, double highest_spin);

/// The same with 17 to 120 spins, evenly spread or at random, and a tolerance down to 1e-10.
[[nodiscard]] Trial random_sweep(std::mt19937& random, int highest_n, double highest_spin);

/// One for each spin.
[[nodiscard]] std::vector<Judged> judge(const Trial& trial, const Trace& trace = {});

}  // namespace carillon::testing
