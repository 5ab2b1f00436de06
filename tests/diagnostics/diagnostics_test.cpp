#include "carillon/diagnostics/diagnostics.hpp"

#include <algorithm>
#include <cmath>

#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"
#include "continuation/mode_problem.hpp"
#include "diagnostics/ladder.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"

namespace carillon {
namespace {

using testing::near;

const Theory& kerr() {
  static const LoadedPlugin plugin = load_plugin(testing::plugin_path("gr_kerr").string());
  return *plugin.theory;
}

Diagnostics diagnose_kerr(const std::string& family, double spin, const DiagnosticsRequest& request,
                          const SolverOptions& options = {}, const ModeLookup& lookup = {}) {
  const ModeLabel label{2, 2, 0, family};
  return diagnose(kerr(), label, {spin}, solve_mode(kerr(), {label}, {spin}, options), options,
                  request, lookup);
}

TEST_CASE("the diagnostics of a Kerr mode show what is known of it") {
  const Diagnostics found = diagnose_kerr("axial", 0.37, {.map_points = 9});
  const Complex truth = test::leaver_frequency(-2, 2, 2, 0, 0.37);
  CHECK(found.message.empty());

  REQUIRE(found.ladder.size() == 6);
  const SolveRecord& finest = found.ladder.back();
  CHECK(finest.omegas.front() == near({0.43, -0.087}, 1e-15));
  CHECK(finest.omegas.back() == near(truth, 1e-8));
  CHECK(std::abs(found.ladder.front().omegas.back() - truth) >
        30 * std::abs(finest.omegas.back() - truth));
  CHECK(found.residual_ratio().value() < 1e-6);
  CHECK(found.rank_deficit().value() == 0);
  CHECK(found.resolution_change().value() ==
        near(std::abs(found.ladder[4].omegas.back() - truth), 1e-8));

  // General relativity is isospectral.
  CHECK(found.splitting.value().family == "polar");
  CHECK(found.splitting.value().value <= found.splitting.value().error);

  // The map has one minimum, at the mode, and rises along every ray from it.
  const ResidualMap& map = found.map;
  CHECK(Complex(map.re_omega[0], map.im_omega[8]) == near(truth + Complex(-0.1, 0.1), 1e-8));
  constexpr int centre = 4 * 9 + 4;
  for (const int ray : {1, -1, 8, -8, 9, -9, 10, -10}) {
    for (int k = 0; k < 4; ++k) {
      CHECK(map.residuals[centre + (k + 1) * ray] > map.residuals[centre + k * ray]);
    }
  }
}

TEST_CASE("the other parity enters in proportion to the spin") {
  const DiagnosticsRequest quick{.map_points = 2, .orders = {8}, .rank = false};
  const auto dominance = [&](const std::string& family, double spin) {
    return diagnose_kerr(family, spin, quick, {.radial_scale = 2}).parity_dominance.value();
  };
  CHECK(dominance("axial", 0) == 0);
  CHECK(std::isinf(dominance("polar", 0)));
  CHECK(dominance("axial", 0.02) / dominance("axial", 0.01) == near(2, 0.05));
  CHECK(dominance("polar", 0.01) / dominance("polar", 0.02) == near(2, 0.05));
}

// The gauge vector of the axial dipole is a free function of r. Each of its degree + 1 coefficients
// gives a null vector, but for the last few, whose derivative the basis cannot hold.
TEST_CASE("a gauge that leaves a function free loses one rank for each Chebyshev degree") {
  const LoadedPlugin plugin = load_plugin(testing::test_plugin_path("faulty_theory").string());
  const auto deficit = [&](const std::string& fault, int degree) {
    const auto& faults = plugin.theory->description().parameters.back().choices;
    const auto choice = static_cast<double>(std::ranges::find(faults, fault) - faults.begin());
    const Hole hole = hole_at_origin(*plugin.theory, {0, 0, choice}, {});
    const Complex omega = test::leaver_frequency(-2, 3, 1, 0, 0);
    const ModeSystem system = ModeProblem{{3, 1, 0, "axial"}, {.radial_degree = degree}}.system(
        hole, {degree, 2}, {3}, omega);
    return solve_from_cold(system, omega, {}).rank_deficit.value();
  };
  CHECK(deficit("none", 12) == 0);
  for (const int degree : {7, 16}) {
    const int lost = deficit("loose_gauge", degree);
    CHECK(lost <= degree + 1);
    CHECK(lost >= degree - 3);
  }
}

TEST_CASE("cold solves take the orders and the start that are asked for") {
  const Diagnostics found = diagnose_kerr(
      "polar", 0.2,
      {.map_points = 2, .orders = {5, 12}, .start_offset = {{0, 0.01}}, .rank = false});
  const Complex truth = test::leaver_frequency(-2, 2, 2, 0, 0.2);
  REQUIRE(found.ladder.size() == 2);
  CHECK(found.ladder[1].resolution == Resolution{12, 12});
  CHECK(found.ladder[1].omegas.front() == near(truth + Complex(0, 0.01), 1e-8));
  CHECK(found.ladder[1].omegas.back() == near(truth, 1e-5));
  CHECK_FALSE(found.rank_deficit().has_value());
}

TEST_CASE("a diagnostic that is missing, or is of another mode, is named") {
  const Diagnostics found =
      diagnose_kerr("polar", 0, {.map_points = 2, .start_offset = {{0, -0.19}}}, {},
                    [](const ModeLabel&) { return ModeResult{.message = "no luck"}; });
  CHECK_FALSE(found.splitting.has_value());
  CHECK(testing::contains(found.message, "the axial mode failed (no luck)"));
  CHECK(testing::contains(found.message, "far from this mode"));
}

TEST_CASE("the decay is the largest coefficient of each degree and multipole") {
  const CoefficientDecay decay =
      coefficient_decay({1, {{0, 2, {{0, 8}, 2, -1}}, {1, 2, {1, 4}}, {0, 5, {0.5, 0, {0, -2}}}}});
  CHECK(decay.by_degree == std::vector{1.0, 0.5, 0.25});
  CHECK(decay.multipoles == std::vector{2, 5});
  CHECK(decay.by_multipole == std::vector{1.0, 0.25});
}

}  // namespace
}  // namespace carillon
