// What the solver foretells of its own error, and reads off the metric, against the truth.
#include <algorithm>
#include <numbers>

#include "continuation/error_model.hpp"
#include "discrete/metric_scales.hpp"
#include "solve/mode_setting.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

Hole kerr_hole(const Setup& setup, const Route& route = {}) {
  return hole_on_contour(*setup.theory, setup.point, route, 0);
}

/// One direction is left coarse, and must get the blame.
void check_forecast(const std::string& plugin, int s, const ModeLabel& label, Resolution resolution,
                    bool is_radial) {
  constexpr double spin = 0.83;
  const Complex truth = test::leaver_frequency(s, label.l, label.m, label.n, spin);
  const Setup setup(plugin, {{"spin", spin}});
  const Hole hole = kerr_hole(setup, route_for({}, truth, 0.25));
  const ModeProblem problem{label, {}};
  const Contour contour = problem.contour(hole);
  const Eigenpair start{truth, {contour, {{problem.sector(hole).fields[0], label.l, {1.0}}}}};
  const NewtonResult solution = problem.solve(hole, resolution, contour, start, 1e-14);
  REQUIRE(solution.converged);
  const ErrorForecast forecast = forecast_error(solution, label.l);
  INFO(label.family, " at degree ", resolution.radial_degree, ": ", forecast.radial, " + ",
       forecast.angular, " for ", std::abs(solution.omega - truth));
  CHECK(std::log10(forecast.total() / std::abs(solution.omega - truth)) == near(0.25, 1));
  CHECK((forecast.radial > forecast.angular) == is_radial);
}

}  // namespace

TEST_CASE("the forecast has the size of the true error, and blames the right direction") {
  check_forecast("gr_kerr", -2, {2, 2, 0, "polar"}, {9, 8}, true);
  check_forecast("gr_kerr", -2, {3, -2, 1, "axial"}, {20, 4}, false);
  check_forecast("scalar_coupled", 0, {2, 2, 1, "scalar"}, {11, 8}, true);
  check_forecast("scalar_coupled", 0, {2, 2, 1, "scalar"}, {28, 2}, false);
  check_forecast("scalar_coupled", 0, {2, 2, 1, "scalar"}, {28, 3}, false);
}

// At these degrees nothing but rounding is left, and a thin loop magnifies it.
TEST_CASE("the forecast of rounding has the size of the scatter about the truth") {
  const ModeLabel label{2, 2, 3, "axial"};
  const Complex truth = test::leaver_frequency(-2, label.l, label.m, label.n, 0);
  const Setup setup("gr_kerr", {});
  const Hole hole = kerr_hole(setup, route_for({}, truth, 0.25));
  const ModeProblem problem{label, {}};
  const Contour contour = problem.contour(hole);
  const Eigenpair start{truth, {contour, {{problem.sector(hole).fields[0], label.l, {1.0}}}}};
  double worst = 0;
  for (int degree = 60; degree < 68; ++degree) {
    const NewtonResult solution = problem.solve(hole, {degree, 0}, contour, start, 1e-14);
    worst = std::max(worst, std::abs(solution.omega - truth) / rounding_error(solution));
  }
  CHECK(std::log10(worst) == near(0, 1));
}

// Bardeen, Press and Teukolsky, Astrophys. J. 178, 347: the retrograde light ring.
TEST_CASE("the slowest light ring is Kerr's retrograde one") {
  for (const double spin : {0.0, -0.47, 0.93}) {
    const double r = 2 + 2 * std::cos(2 * std::acos(std::abs(spin)) / 3);
    const Hole hole = kerr_hole({"gr_kerr", {{"spin", spin}}});
    CHECK(slowest_light_ring(hole.black_hole->background()) * (std::pow(r, 1.5) - std::abs(spin)) ==
          near(1, 0.01));
    CHECK(hole.is_spherical() == (spin == 0));
  }
}

// 1 / g_rr has its poles at chi = +-i r / a.
TEST_CASE("multipoles fall as Kerr's ring singularity dictates") {
  const Hole hole = kerr_hole({"gr_kerr", {{"spin", 0.997}}});
  const double pole = hole.horizon().radius / 0.997;
  CHECK(multipole_falloff(hole.black_hole->background()) == near(pole + std::hypot(1, pole), 0.01));
}

}  // namespace carillon::testing
