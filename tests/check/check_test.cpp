#include "carillon/check/check.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "carillon/plugin/loader.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

/// The failures at the first point that has any, each as "check: message".
std::string failures(const Theory& theory, const ParameterValues& asked) {
  std::string found;
  const auto report = [&](const CheckResult& result) {
    if (result.verdict == Verdict::failed) {
      found += result.name + ": " + result.message + "\n";
    }
  };
  for (const ParameterValues& point : check_points(theory, asked)) {
    const bool sound = check_theory(theory, point, report);
    CHECK(sound == found.empty());
    if (!sound) {
      break;
    }
  }
  return found;
}

std::string failures_with(const std::string& fault) {
  static const LoadedPlugin plugin = load_plugin(test_plugin_path("faulty_theory").string());
  const std::vector<std::string>& faults = plugin.theory->description().parameters.back().choices;
  const auto index = std::ranges::find(faults, fault) - faults.begin();
  return failures(*plugin.theory, {0, 0, static_cast<double>(index)});
}

/// The fault makes these checks fail, with messages that begin so, and no other.
void expect(const std::string& fault, const std::vector<std::string>& beginnings) {
  const std::string found = failures_with(fault);
  INFO(fault, " gives ", found);
  CHECK(std::ranges::count(found, '\n') == std::ssize(beginnings));
  for (const std::string& beginning : beginnings) {
    CHECK(contains(found, beginning));
  }
}

}  // namespace

TEST_CASE("the points checked switch on each parameter, within its range") {
  const LoadedPlugin plugin = load_plugin(plugin_path("kerr_newman").string());
  using Points = std::vector<ParameterValues>;
  CHECK(check_points(*plugin.theory, {0, 0}) == Points{{0, 0}, {0.13, 0}, {0.13, 0.07}});
  CHECK(check_points(*plugin.theory, {0.5, 0.2}) == Points{{0, 0}, {0.5, 0.2}});
}

TEST_CASE("the last point has every parameter on") {
  const LoadedPlugin plugin = load_plugin(plugin_path("massive_fields").string());
  CHECK(check_points(*plugin.theory, {0, 0, 0, 0}).back() ==
        ParameterValues{0.13, 0.07, 0.07, 0.07});
}

TEST_CASE("mistakes that show on the spherical hole are named") {
  expect("misspelt_parameter", {"definition: define() reads the parameter \"spinn\""});
  expect("missing_equation", {"declarations: the field Phi appears in no linearised equation"});
  expect("heavy", {"metric: far away, g_tt gives the mass 1.5;"});
  expect("missing_derivative",
         {"derivatives: the equations are of order 2 in r, but derivative 2 of the asymptotic"});
  expect("bare_potential", {"gauge invariance: a gauge transformation with the phase of A changes "
                            "Maxwell_t, Maxwell_r, Maxwell_chi and Maxwell_phi"});
  expect("wrong_parity", {"parity: A3 is declared polar, but in Maxwell_chi it behaves as axial"});
  expect("loose_gauge",
         {"gauge fixing: at l = 1 the equations leave a free function in h5 and h6"});
}

TEST_CASE("a wrong asymptotic factor is traced to its field and its boundary") {
  expect("short_at_horizon", {"horizon factors: at the horizon, the solution outgrows its factor: "
                              "raise the horizon_power of h3 by 1\n"});
  expect("short_at_infinity", {"infinity factors: at infinity, the solution outgrows its factor: "
                               "raise the infinity_power of h4 by 1\n"});
  expect("wrong_mass", {"the field Phi is declared with the mass 0.2"});
  expect("reversed_waves", {"is an outgoing wave for exp(-i omega t), and must be ingoing",
                            "is an ingoing wave for exp(-i omega t), and must be outgoing"});
}

TEST_SUITE_BEGIN("slow");

TEST_CASE("mistakes that need spin or charge to show are named") {
  expect("misplaced_horizon", {"is not the horizon: the square of the lapse is"});
  expect("weak_source", {"background: the background violates Einstein_tt"});
  expect("lopsided_term", {"parity: wave is not symmetric about the equator"});
  expect("tight_gauge", {"consistency: the equations have no solution of the family"});
  expect("still_horizon", {"horizon factors: at the horizon, the factor of h6 does not fit"});
}

TEST_CASE("a mode that the basis cannot resolve fails the last check") {
  expect("sharp_barrier", {"convergence: (l, m, n) = (1, 1, 0) scalar fails: the equations are "
                           "singular between the real axis and the contour"});
  expect("lost_constant", {"convergence: (l, m, n) = (2, 1, 0) axial does not converge"});
}

// Hair that falls as 1 / r gets a logarithm from the cube that it adds to its own equation.
TEST_CASE("a hole whose series stall for no good reason fails the last check") {
  ScratchFolder folder;
  const Setup setup(folder
                        .write("quartic.toml", R"(name = "quartic"
lagrangian = "R - nabla(Phi)[a] * nabla(Phi)[a] / 2 + alpha * Phi * GaussBonnet - Phi^4 / 10"
parameters.alpha = { default = 0 }
fields.Phi = "scalar")")
                        .string(),
                    {{"alpha", 0.1}});
  CHECK(contains(failures(*setup.theory, setup.point), "convergence: the hole's own series stall"));
}

TEST_CASE("sound theories pass") {
  CHECK(failures_with("none") == "");
  const LoadedPlugin solved_for = load_plugin(plugin_path("scalar_coupled").string());
  CHECK(failures(*solved_for.theory, {0, 0, 0, 0, 0, 1}) == "");
  CHECK(failures(*load_plugin(test_plugin_path("frozen_interface").string()).theory, {0}) == "");
  CHECK(failures(*load_plugin(plugin_path("gr_kerr").string()).theory, {0.7}) == "");
}

TEST_SUITE_END();

}  // namespace carillon::testing
