// The checks, one to a file. Each may rely on those above it having passed.
#pragma once

#include <string>
#include <utility>

#include "carillon/check/check.hpp"
#include "soundness/specimen.hpp"

namespace carillon::check {

struct Outcome {
  Verdict verdict;
  std::string message;
};

inline Outcome passed(std::string message) { return {Verdict::passed, std::move(message)}; }
inline Outcome failed(std::string message) { return {Verdict::failed, std::move(message)}; }
inline Outcome skipped(std::string message) { return {Verdict::skipped, std::move(message)}; }

Outcome declarations(const Specimen& specimen);
Outcome metric(const Specimen& specimen);
Outcome background(const Specimen& specimen);
Outcome derivatives(const Specimen& specimen);
Outcome gauge_invariance(const Specimen& specimen);
Outcome parity(const Specimen& specimen);
Outcome gauge_fixing(const Specimen& specimen);
Outcome consistency(const Specimen& specimen);
Outcome horizon_factors(const Specimen& specimen);
Outcome infinity_factors(const Specimen& specimen);
Outcome convergence(const Specimen& specimen);

}  // namespace carillon::check
