// What is said of a family of holes that the solver has left, on made-up trails.
#include "continuation/branch_end.hpp"

#include <cmath>

#include "support/near.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

constexpr double end = 0.731;

/// Holes ever closer to `end`, down to that distance. `at` gives one from its distance.
std::vector<Footprint> approach(double last, Footprint (*at)(double)) {
  std::vector<Footprint> trail;
  for (int k = 0; 0.6 * std::pow(0.55, k) > last; ++k) {
    const double distance = 0.6 * std::pow(0.55, k);
    trail.push_back(at(distance));
    trail.back().t = end - distance;
  }
  return trail;
}

Footprint extremal(double d) { return {0, 0.06 * d * (1 + d), std::sqrt(d), {std::sqrt(d)}}; }
Footprint singular(double d) { return {0, 0.06, d * (1.4 - d), {std::log(d)}}; }
Footprint folding(double d) { return {0, 0.06, 0.8, {std::sqrt(d) + d / 3, 0.4}}; }
Footprint smooth(double d) { return {0, 0.06 - d / 50, 0.8, {std::exp(d), 0.4}}; }
Footprint levelling(double d) { return {0, 0.06, 0.02 + d * d * d, {d}}; }

std::string verdict(const std::vector<Footprint>& trail, double target) {
  return why_stopped(trail, target, [](double t) { return std::to_string(t); });
}

}  // namespace

TEST_CASE("the end of a branch is placed, and its cause named") {
  for (const auto& [at, cause] : {std::pair{&extremal, BranchEnd::Cause::extremal},
                                  {&singular, BranchEnd::Cause::singular},
                                  {&folding, BranchEnd::Cause::fold}}) {
    const BranchEnd found = end_of(approach(1e-3, at)).value();
    CHECK(found.cause == cause);
    CHECK(found.t == near(end, found.uncertainty));
    CHECK(contains(verdict(approach(1e-3, at), 0.8), "the branch of black holes ends near 0.73"));
  }
}

TEST_CASE("with no evidence, or short of the end, the solver is said to give up") {
  for (const auto& trail :
       {approach(1e-3, smooth), approach(1e-3, levelling), approach(0.1, singular),
        approach(0.03, folding), std::vector<Footprint>()}) {
    CHECK(contains(verdict(trail, 0.9), "sees no sign that its branch ends"));
  }
  CHECK(contains(verdict(approach(0.01, singular), end - 0.005), "may well exist"));
}

}  // namespace carillon::testing
