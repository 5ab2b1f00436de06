// Scalarised holes. The figures are from shooting on the radial equations, and for the branch
// points from a separate solver of the static scalar on Kerr's hole.
#include <algorithm>
#include <numbers>

#include "carillon/check/check.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "solve/modes.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

constexpr double quadratic = 2;
constexpr double gaussian = 3;

Setup scalarised(double coupling, double alpha, double spin = 0, double branch = 1) {
  return {"scalar_coupled",
          {{"spin", spin},
           {"gauss_bonnet", alpha},
           {"coupling", coupling},
           {"steepness", coupling == gaussian ? 1.5 : 1},
           {"branch", branch}}};
}

double branch_point(const Setup& setup) {
  const std::string message = setup.background(1e-5).message;
  const std::size_t at = message.find("the branch starts at");
  REQUIRE_MESSAGE(at != std::string::npos, message);
  return std::stod(message.substr(message.find('=', at) + 1));
}

std::vector<SpectrumRoot> growing_radial_modes(const Setup& setup) {
  const SpectrumResult found = find_spectrum(
      *setup.theory,
      {.m = 0, .lowest = {0, 2e-3}, .highest = {0.05, 0.2}, .families = {}, .highest_l = 0},
      setup.point, {.tolerance = 1e-6});
  CHECK_MESSAGE(found.status == Status::converged, found.message);
  return found.roots;
}

}  // namespace

TEST_CASE("scalarised holes at rest are those of the radial equations") {
  for (const auto& [coupling, alpha, charge, area, kappa] :
       {std::tuple{gaussian, 0.7382842, 0.17705, 49.5479, 0.251577},
        {quadratic, 0.7112576, 0.17529, 49.5473, 0.251563}}) {
    const Setup setup = scalarised(coupling, alpha);
    const BackgroundResult hole = setup.background(1e-7);
    REQUIRE_MESSAGE(hole.status == Status::converged, hole.message);
    CHECK(setup.quantity(hole, "scalar_charge") == near(charge, 1e-5));
    CHECK(setup.quantity(hole, "area") == near(area, 1e-4));
    CHECK(setup.quantity(hole, "surface_gravity") == near(kappa, 1e-6));
  }
}

TEST_CASE("on the wrong side of the branch point there is no hole, and the bound is named") {
  for (const auto& [setup, reason] :
       {std::pair{scalarised(gaussian, 0.7), "starts at gauss_bonnet = 0.7256128"},
        {scalarised(gaussian, -3), "no value of gauss_bonnet below 0"},
        {scalarised(gaussian, 0), "exists only past some value of gauss_bonnet"},
        {scalarised(0, 0.1), "only the quadratic and Gaussian couplings"}}) {
    const ModeResult row = setup.mode({2, 2, 0, "polar"}, 1e-6);
    CHECK(row.status == Status::failed);
    CHECK_MESSAGE(contains(row.message, reason), row.message);
  }
}

TEST_CASE("a bald hole past its branch point is said to be unstable") {
  const auto is_unstable = [](double alpha, double spin) {
    return contains(scalarised(quadratic, alpha, spin, 0).background(1e-6).message, "unstable");
  };
  CHECK_FALSE(is_unstable(0.725, 0));
  CHECK(is_unstable(0.726, 0));
  CHECK_FALSE(is_unstable(-0.87, 0.9));
  CHECK(is_unstable(-0.89, 0.9));
  CHECK(contains(scalarised(quadratic, 1, 0, 0).mode({2, 2, 0, "axial"}, 1e-6).message,
                 "the field Phi grows"));
}

TEST_CASE("a program that does not know the choice `branch` gets the bald hole") {
  const Setup setup = scalarised(quadratic, 0.3, 0, 0);
  const ModeRequest mode{{1, 0, 0, "scalar"}};
  check_figure(solve_mode(*setup.theory, mode, {0, 0.3, 0, 0, quadratic, 1}, {}),
               setup.mode(mode.label, 1e-8).omega, 1e-12);

  const ParameterValues old_point{0, 0.3, 0, 0, quadratic, 1};
  CHECK(setup.theory->objection(old_point).empty());
  CHECK(check_points(*setup.theory, old_point).back() == setup.point);
  const SpectrumRequest box{.m = 0,
                            .lowest = {0.2, -0.15},
                            .highest = {0.35, -0.05},
                            .families = {"scalar"},
                            .highest_l = 1};
  CHECK(find_spectrum(*setup.theory, box, old_point, {}).roots.size() == 1);
  Plan plan;
  plan.theory = {std::shared_ptr<const Theory>(), setup.theory};
  plan.grid = {old_point};
  plan.modes = {mode};
  const std::vector<ModeResult> rows = run_modes(plan);
  const Sheet sheet = modes_sheet(plan, rows);
  const auto column = std::ranges::find(sheet.columns, "branch") - sheet.columns.begin();
  CHECK(std::get<std::string>(sheet.row(0).at(column)) == "bald");
}

TEST_CASE("the check of a scalarised hole starts from the bald one") {
  const Setup setup = scalarised(gaussian, 0.74);
  const std::vector<ParameterValues> points = check_points(*setup.theory, setup.point);
  CHECK(points.front().back() == 0);
  CHECK(points.back() == setup.point);
}

TEST_SUITE("slow") {
  TEST_CASE("a long sweep keeps to the scalarised branch, and keeps the warning of a bald one") {
    std::vector<double> spins(40);
    for (std::size_t k = 0; k < spins.size(); ++k) {
      spins[k] = 0.001 * static_cast<double>(k);
    }
    const ModeRequest mode{{2, 2, 0, "axial"}};
    const auto bald = scalarised(quadratic, 1, 0, 0).sweep(mode, spins, {.tolerance = 1e-5});
    CHECK(std::ranges::count(bald, true, &ModeResult::interpolated) > 0);
    for (const ModeResult& row : bald) {
      CHECK(contains(row.message, "this hole is unstable"));
    }
    const Setup hairy = scalarised(gaussian, 0.74);
    CHECK_FALSE(may_interpolate(*hairy.theory, mode.label, hairy.point, {}, {}));
  }

  TEST_CASE("the branch point moves with the spin, and a fast hole has one at negative coupling") {
    CHECK(branch_point(scalarised(gaussian, 0.745, 0.5)) == near(0.74383140, 2e-8));
    CHECK(branch_point(scalarised(gaussian, -0.9, 0.9)) == near(-0.87866559, 2e-8));
    CHECK(branch_point(scalarised(gaussian, -5.4, 0.7)) == near(-5.35284065, 2e-8));
  }

  // With M = 1 the first law and scaling give 1 = kappa S / pi + 2 Omega J + alpha dM/dalpha, which
  // at fixed M is dS/dalpha = (S - pi (1 - 2 Omega J) / kappa) / alpha.
  TEST_CASE("rotating scalarised holes obey the first law") {
    const double spin = 0.4;
    const double alpha = 0.755;
    const double step = 1e-3;
    const auto entropy = [&](double at) {
      const Setup setup = scalarised(gaussian, at, spin);
      return setup.quantity(setup.background(1e-7), "entropy");
    };
    const Setup setup = scalarised(gaussian, alpha, spin);
    const BackgroundResult hole = setup.background(1e-7);
    CHECK(setup.quantity(hole, "scalar_charge") > 0.1);
    const double work = 1 - 2 * setup.quantity(hole, "horizon_angular_velocity") * spin;
    const double slope = (setup.quantity(hole, "entropy") -
                          std::numbers::pi * work / setup.quantity(hole, "surface_gravity")) /
                         alpha;
    CHECK((entropy(alpha + step) - entropy(alpha - step)) / (2 * step) == near(slope, 1e-4));
  }

  TEST_CASE("the modes leave Kerr's in proportion to the distance from the branch point") {
    const ModeLabel label{2, 2, 0, "polar"};
    const double start = 0.74278648;
    const auto departure = [&](double distance) {
      const ModeResult row = scalarised(gaussian, start + distance, 0.6).mode(label, 1e-6);
      CHECK_MESSAGE(row.status == Status::converged, row.message);
      return row.omega - Setup("gr_kerr", {{"spin", 0.6}}).mode(label, 1e-8).omega;
    };
    const Complex nearer = departure(1e-3);
    CHECK(std::abs(nearer) > 1e-4);
    CHECK(departure(2e-3) / nearer == near(2, 0.1));
  }

  // There the size of the hair is far more sensitive than the hole's last coefficients show.
  TEST_CASE("near the branch point the error covers the distance to another contour") {
    const Setup setup = scalarised(gaussian, 0.7438, 0.6);
    const ModeRequest mode{{2, 2, 0, "polar"}};
    const ModeResult fine =
        solve_mode(*setup.theory, mode, setup.point, {.tolerance = 1e-7, .contour_angle = 10});
    for (const double tolerance : {1e-5, 1e-6}) {
      const ModeResult row = setup.mode(mode.label, tolerance);
      check_figure(row, fine.omega, row.error + fine.error);
    }
  }

  // Blazquez-Salcedo, Doneva, Kunz and Yazadjiev, arXiv:1805.05755.
  TEST_CASE("the quadratic branch is radially unstable, and the Gaussian one is not") {
    const std::vector<SpectrumRoot> roots = growing_radial_modes(scalarised(quadratic, 0.68));
    REQUIRE(roots.size() == 1);
    CHECK(roots[0].unstable());
    CHECK(growing_radial_modes(scalarised(gaussian, 1)).empty());
  }

  // On Reissner and Nordstroem's hole the static scalar is Legendre's P_nu, with nu (nu + 1) =
  // -alpha, of an argument that is 1 on the horizon. It must vanish at infinity, where that is 1 +
  // 2 Q^2 / (r_+^2 - Q^2). Herdeiro, Radu, Sanchis-Gual and Font, arXiv:1806.05190.
  TEST_CASE("a theory file has a scalarised branch, whose trunk is itself solved for") {
    const double charge = 0.7;
    const Setup setup("scalarised_maxwell.toml",
                      {{"charge", charge}, {"alpha", 10}, {"branch", 1}});
    const double alpha = branch_point(setup);
    const double x =
        charge * charge / (std::pow(1 + std::sqrt(1 - charge * charge), 2) - charge * charge);
    double legendre = 0;
    double term = 1;
    for (int k = 0; k < 100; ++k) {
      legendre += term;
      term *= -x * (k * (k + 1) + alpha) / ((k + 1) * (k + 1));
    }
    CHECK(legendre == near(0, 1e-7));
    CHECK(setup.quantity(setup.background(1e-6), "Phi_charge") > 0.01);
  }
}

}  // namespace carillon::testing
