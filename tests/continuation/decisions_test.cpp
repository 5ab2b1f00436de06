// The solver's decisions, on made-up evidence whose right answer is known.
#include <cmath>

#include "background/hole_resolution.hpp"
#include "continuation/refinement_rule.hpp"
#include "continuation/step_control.hpp"
#include "shift/stencil.hpp"
#include "support/near.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

constexpr Complex truth(0.53, -0.081);
constexpr double radius = 0.04;

/// A solve whose errors fall geometrically, and whose forecast is `optimism` times too low.
Level geometric(Resolution resolution, double optimism = 1) {
  const double radial = std::pow(0.35, resolution.radial_degree);
  const double angular = 0.1 * std::pow(0.15, resolution.angular_width);
  return {.record = {resolution, 3 * resolution.radial_degree * (resolution.angular_width + 1)},
          .omega = truth + Complex(radial, angular),
          .residual = radial + angular,
          .sensitivity = 7,
          .forecast = {radial / optimism, angular / optimism, 0.35, 0.15},
          .rounding = 1e-14};
}

/// The solves that the rule asks for; the last is the best.
std::vector<Level> climb(RefinementRule& rule, double optimism) {
  std::vector<Level> levels;
  while (const auto next = rule.next_resolution()) {
    levels.push_back(geometric(*next, optimism));
    rule.add(levels.back());
  }
  return levels;
}

}  // namespace

TEST_CASE("a step stands only if every sign says that it is the same mode") {
  const StepEvidence good{true, true, 0.31, 0.02, 0.01};
  CHECK(strain_of(good).value == 0.31);
  const auto cause = [&](auto StepEvidence::*member, auto value) {
    StepEvidence evidence = good;
    evidence.*member = value;
    const Strain strain = strain_of(evidence);
    return strain.stands() ? std::string() : std::string(strain.cause);
  };
  CHECK(contains(cause(&StepEvidence::converged, false), "does not converge"));
  CHECK(contains(cause(&StepEvidence::resolved, false), "resolution"));
  CHECK(contains(cause(&StepEvidence::crossed, true), "imaginary axis"));
  CHECK(contains(cause(&StepEvidence::miss, 1.1), "prediction"));
  CHECK(contains(cause(&StepEvidence::misalignment, 0.27), "eigenfunction"));
  CHECK(contains(cause(&StepEvidence::contraction, 0.33), "another root"));
  CHECK(contains(cause(&StepEvidence::misalignment, std::nan("")), "eigenfunction"));
  CHECK(strain_of_cooling(0.2, 0.13).stands());
  CHECK_FALSE(strain_of_cooling(0.2, 0.11).stands());
  CHECK_FALSE(strain_of_cooling(0.11, 0.2).stands());
}

TEST_CASE("steps grow when they are easy, shrink when they are hard, and land on the target") {
  constexpr double far = 1e4;
  StepLength step;
  const double first = step.towards(far);
  CHECK(step.towards(0.013) == 0.013);
  CHECK(step.towards(2.5 * first) == near(2.5 * first / 3, 1e-15));
  step.accept(first, 0);
  CHECK(step.towards(far) == near(2 * first, 1e-4));
  step.accept(first / 10, 0.9);
  CHECK(step.towards(far) == near(2 * first, 1e-4));
  step.accept(2 * first, 0.9);
  CHECK(step.towards(far) < 1.5 * first);
  while (!step.is_spent_for_hole()) {
    step.refuse(step.towards(far));
  }
  CHECK(step.towards(far) == near(3.75e-4, 1.25e-4));
  CHECK_FALSE(step.is_spent_for_mode());
}

TEST_CASE("refinement meets the tolerance with an error that holds, however rosy the forecast") {
  for (const double tolerance : {1e-4, 3e-7, 1e-10}) {
    for (const double optimism : {0.2, 1.0, 300.0}) {
      CAPTURE(tolerance);
      CAPTURE(optimism);
      RefinementRule rule(geometric({8, 2}, optimism), false, tolerance, radius);
      const std::vector<Level> levels = climb(rule, optimism);
      const double true_error = std::abs(levels.back().omega - truth);
      CHECK(rule.error() <= tolerance);
      CHECK(true_error <= rule.error());
      CHECK(rule.error() < 200 * true_error);
      CHECK(levels.size() >= 2);
      CHECK(levels.size() <= (optimism > 1 ? 5 : 3));
    }
  }
}

TEST_CASE("a solve that confirms another has more degrees, and two more multipoles") {
  Level exact = geometric({14, 4});
  exact.forecast = {1e-20, 1e-20, 0.35, 0.15};
  for (const bool single : {false, true}) {
    RefinementRule rule(exact, single, 1e-6, radius);
    rule.add(exact);
    CHECK(rule.next_resolution().value().radial_degree >= 17);
    CHECK(rule.next_resolution().value().angular_width == (single ? 0 : 6));
  }
}

TEST_CASE("refinement allows for a sensitivity that grows with the degree") {
  constexpr double series_rate = 0.55;
  constexpr double growth = 1.2;
  const auto slow = [&](Resolution resolution) {
    Level level = geometric(resolution);
    level.residual = std::pow(series_rate, resolution.radial_degree);
    level.sensitivity = std::pow(growth, resolution.radial_degree);
    level.forecast = {level.residual * level.sensitivity, 0, series_rate, 0.15};
    level.omega = truth + level.forecast.radial;
    return level;
  };
  RefinementRule rule(slow({24, 4}), false, 1e-8, radius);
  rule.add(slow({32, 6}));
  const int degree = rule.next_resolution().value().radial_degree;
  CHECK(slow({degree, 8}).forecast.total() < 1e-8);
  CHECK(slow({degree - 4, 8}).forecast.total() > 1e-8);
}

TEST_CASE("a pair that misses only through its coarser solve gets the least step more") {
  Level fine = geometric({22, 14});
  fine.forecast.radial_rate = 0.7;
  const double tolerance = 100 * fine.forecast.total();
  RefinementRule rule(geometric({8, 2}), false, tolerance, radius);
  rule.add(geometric({14, 8}));
  rule.add(fine);
  REQUIRE(rule.error() > tolerance);
  const Resolution next = rule.next_resolution().value();
  CHECK(next == Resolution{25, 16});
  rule.add(geometric(next));
  CHECK(rule.error() < tolerance);
  CHECK(rule.error() > std::abs(geometric(next).omega - truth));
}

TEST_CASE("refinement gives up after two misses, at rounding, and at the size that it can afford") {
  RefinementRule missing(geometric({8, 2}), false, 1e-6, radius);
  const Resolution first = missing.next_resolution().value();
  missing.miss();
  CHECK(missing.next_resolution().value().radial_degree > first.radial_degree);
  missing.miss();
  CHECK_FALSE(missing.next_resolution());
  CHECK(std::isinf(missing.error()));

  RefinementRule rounded(geometric({8, 2}), false, 1e-18, radius);
  CHECK(climb(rounded, 1).size() <= 5);
  CHECK(rounded.error() >= 1e-14);
  CHECK(rounded.error() < 1e-13);

  Level huge = geometric({8, 2});
  huge.record.unknowns = 4000;
  CHECK_FALSE(RefinementRule(huge, false, 1e-9, radius).next_resolution());
}

TEST_CASE("two solves that agree while their residual stalls are not believed") {
  const Level coarse = geometric({12, 6});
  Level fine = geometric({16, 8});
  CHECK(stall_error(coarse, fine) == 0);
  fine.omega = coarse.omega;
  fine.residual = 0.9 * coarse.residual;
  CHECK(stall_error(coarse, fine) >= fine.residual * fine.sensitivity);
  CHECK(error_between(coarse, fine) >= stall_error(coarse, fine));

  Level rounding = fine;
  rounding.residual = 3e-14;
  CHECK(stall_error(rounding, rounding) == 0);
}

TEST_CASE("each source of error counts in full") {
  const Level coarse = geometric({40, 30});
  for (const auto source : {&Level::rounding, &Level::unrest, &Level::hole_truncation}) {
    Level fine = geometric({44, 32});
    fine.*source = 3e-7;
    CHECK(error_between(coarse, fine) >= 3e-7);
  }
  Level fine = geometric({44, 32});
  fine.forecast.angular = 3e-7;
  CHECK(error_between(coarse, fine) >= 3 * 3e-7);
  // With no sign that the finer solve is better, it may be as far off as the two are apart.
  fine = coarse;
  fine.omega += 3e-7;
  CHECK(error_between(coarse, fine) >= 3e-7);
}

TEST_CASE("a hole is kept once a pair has shown it harmless, and its effect stays in the error") {
  const auto on_hole = [](Resolution resolution, double truncation) {
    Level level = geometric(resolution);
    level.hole_truncation = truncation;
    return level;
  };
  const double change = std::abs(geometric({16, 8}).omega - geometric({12, 6}).omega);
  for (const double gain : {1e-1, 1e-4}) {
    RefinementRule rule(on_hole({8, 2}, 1e-4), false, change / 5, radius);
    rule.add(on_hole({12, 6}, change / 10));
    rule.add(on_hole({16, 8}, gain * change / 10));
    const bool is_kept = rule.hole_accuracy() >= gain * change / 10;
    CHECK(is_kept == (gain < 1e-2));
    rule.add(on_hole({60, 40}, gain * change / 10));
    rule.add(on_hole({64, 42}, gain * change / 10));
    CHECK(rule.error() >= gain * change);
  }
}

TEST_CASE("a later solve that disagrees widens the error of the best") {
  RefinementRule rule(geometric({8, 2}), false, 1e-12, radius);
  rule.add(geometric({10, 4}));
  CHECK(rule.add(geometric({14, 6})));
  Level stray = geometric({18, 8});
  stray.omega += 1e-3;
  stray.residual = 1e-3;
  CHECK_FALSE(rule.add(stray));
  CHECK(rule.error() >= 1e-3);
}

TEST_CASE("a hole gets the degrees that its tails ask for, and multipoles in pairs") {
  const Resolution next = finer_for_hole({16, 8}, {{1e-5, 0.4}, {1e-5, 0.3}}, 1e-8);
  CHECK(1e-5 * std::pow(0.4, next.radial_degree - 16) == near(0.5e-8, 0.45e-8));
  CHECK(next.angular_width == 16);
  // An angular tail just below the radial one may be the cause of it.
  CHECK(finer_for_hole({8, 6}, {{1.1e-3, 0.4}, {0.95e-3, 0.3}}, 1e-4).angular_width > 6);
  CHECK(finer_for_hole({16, 0}, {{1e-5, 0.99}, {0, 0.5}}, 1e-8) == Resolution{32, 0});
}

TEST_CASE("a stencil gives the Taylor coefficients of a known function, from one side or both") {
  const Complex rate(1.3, -0.4);
  for (const bool two_sided : {true, false}) {
    for (const int order : {1, 2, 3}) {
      const Stencil stencil(order, Stencil::natural_step(order), two_sided);
      std::vector<Vector> changes;
      for (const double t : stencil.nodes()) {
        changes.emplace_back(Vector::Constant(1, std::exp(rate * t) - 1.0));
      }
      for (int k = 1; k <= order; ++k) {
        CHECK(stencil.coefficient(k, changes)[0] ==
              near(std::pow(rate, k) / std::tgamma(k + 1), two_sided ? 1e-9 : 1e-7));
      }
      CHECK(stencil.coarseness(changes) < 3 * Stencil::natural_step(order));
    }
  }
}

}  // namespace carillon::testing
