// Modes of scalar_coupled at finite coupling. Figures with no source named are from separate
// one-dimensional solvers.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

Setup theory_at(const Settings& settings) { return {"scalar_coupled", settings}; }

void check_residual_falls(const Setup& setup, const ModeLabel& label, bool rotating) {
  double previous = 0;
  for (int level = 0; level < 3; ++level) {
    const SolverOptions fixed{.tolerance = 1e-8,
                              .radial_degree = 8 + 4 * level,
                              .angular_width = rotating ? 2 + 2 * level : 0};
    const ModeResult mode = solve_mode(*setup.theory, {label}, setup.point, fixed);
    REQUIRE_MESSAGE(mode.status != Status::failed, mode.message);
    const double residual = mode.solves.back().residuals.back();
    CHECK((level == 0 || residual < previous / 10));
    previous = residual;
  }
}

}  // namespace

TEST_CASE("a massive scalar on Schwarzschild's hole") {
  check_figure(theory_at({{"scalar_mass", 0.2}}).mode({1, 1, 0, "scalar"}, 1e-7),
               {0.310957, -0.086593}, 1e-6);
}

TEST_SUITE("slow") {
  TEST_CASE("with no coupling the modes are Teukolsky's") {
    for (const char* family : {"polar", "axial"}) {
      check_against_leaver(theory_at({}), -2, {2, 2, 0, family}, {0.7}, 1e-8);
    }
    for (int l = 0; l <= 2; ++l) {
      for (int m = 0; m <= l; ++m) {
        check_against_leaver(theory_at({}), 0, {l, m, 0, "scalar"},
                             {0, 0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9}, 1e-8);
      }
    }
  }

  TEST_CASE("a massive scalar on Kerr's hole") {
    check_figure(theory_at({{"spin", 0.9}, {"scalar_mass", 0.3}}).mode({1, 1, 0, "scalar"}, 1e-7),
                 {0.453949, -0.066732}, 1e-6);
    check_figure(theory_at({{"spin", 0.5}, {"scalar_mass", 0.1}}).mode({2, 2, 0, "scalar"}, 1e-7),
                 {0.588127, -0.092890}, 1e-6);
  }

  // B is the parameter of Molina, Pani, Cardoso and Gualtieri, arXiv:1004.4007.
  TEST_CASE("Chern-Simons gravity on Schwarzschild's hole moves all but the polar modes") {
    for (const auto& [b, axial, scalar] :
         {std::tuple{1000, Complex(0.3729095, -0.0893441), Complex(0.4854566, -0.0965243)},
          {100, {0.3669275, -0.0919233}, {0.5011090, -0.0954268}},
          {1, {0.2916545, -0.0968604}, {1.4337105, -0.1420023}}}) {
      const Setup setup = theory_at({{"chern_simons", std::sqrt(std::numbers::pi / b)}});
      check_figure(setup.mode({2, 2, 0, "axial"}, 1e-7), axial, 1e-6);
      check_figure(setup.mode({2, 2, 0, "scalar"}, 1e-7), scalar, 1e-6);
      check_honest(setup.mode({2, 2, 0, "polar"}, 1e-7), test::leaver_frequency(-2, 2, 2, 0, 0));
    }
  }

  // Fits by Pierini and Gualtieri, arXiv:2207.11267, good to about 1e-4.
  TEST_CASE("static holes with exponential coupling have the published polar modes") {
    for (const auto& [alpha, omega] :
         {std::pair{0.025, Complex(0.373523, -0.089016)}, {0.05, {0.373053, -0.089205}}}) {
      check_figure(
          theory_at({{"gauss_bonnet", alpha}, {"coupling", 1}}).mode({2, 2, 0, "polar"}, 1e-7),
          omega, 1e-4);
    }
  }

  // A hairy hole is solved afresh on each contour, so two contours share almost nothing.
  TEST_CASE("the modes of a static hairy hole do not depend on the contour or on m") {
    for (const double coupling : {0, 1}) {
      const Setup setup = theory_at({{"gauss_bonnet", 0.11}, {"coupling", coupling}});
      for (const char* family : {"polar", "axial", "scalar"}) {
        const ModeResult first = setup.mode({2, 2, 0, family}, 1e-7);
        const ModeResult second = solve_mode(*setup.theory, {{2, 0, 0, family}}, setup.point,
                                             {.tolerance = 1e-7, .contour_angle = 5});
        CHECK(first.status == Status::converged);
        check_figure(second, first.omega, std::min(1e-7, first.error + second.error));
      }
    }
  }

  TEST_CASE("nor do those of a rapidly rotating one") {
    const Setup setup = theory_at({{"spin", 0.8}, {"gauss_bonnet", 0.1}});
    for (const char* family : {"polar", "axial"}) {
      const ModeResult first = setup.mode({2, 2, 0, family}, 1e-6);
      const ModeResult second = solve_mode(*setup.theory, {{2, 2, 0, family}}, setup.point,
                                           {.tolerance = 1e-6, .contour_angle = 5});
      CHECK(first.status == Status::converged);
      check_figure(second, first.omega, std::min(1e-6, first.error + second.error));
    }
  }

  TEST_CASE("an axial mode that hair mixes strongly is reached alike in one step or in many") {
    const Setup setup = theory_at({{"spin", 0.5}, {"gauss_bonnet", 0.15}});
    const ModeLabel label{2, 2, 0, "axial"};
    const ModeResult direct = setup.mode(label, 1e-6);
    CHECK(direct.status == Status::converged);
    check_figure(setup.sweep({label}, {0.1, 0.2, 0.3, 0.4, 0.5}, {.tolerance = 1e-6}).back(),
                 direct.omega, 2e-6);
  }

  TEST_CASE("near the end of the branch, two contours still agree within their errors") {
    const Setup setup = theory_at({{"gauss_bonnet", 0.315}});
    for (const char* family : {"axial", "scalar"}) {
      const auto on_contour = [&](double angle) {
        const ModeResult mode = solve_mode(*setup.theory, {{2, 2, 0, family}}, setup.point,
                                           {.tolerance = 1e-6, .contour_angle = angle});
        REQUIRE(mode.status != Status::failed);
        return near(mode.omega, mode.error);
      };
      const Near first = on_contour(18);
      const Near second = on_contour(30);
      CHECK(first.expected == near(second.expected, first.tolerance + second.tolerance));
    }
  }

  TEST_CASE("a mode past the end of the branch says that there is no hole") {
    const ModeResult mode = theory_at({{"gauss_bonnet", 0.35}}).mode({2, 2, 0, "polar"}, 1e-6);
    CHECK(mode.status == Status::failed);
    CHECK_MESSAGE(contains(mode.message, "the branch of black holes ends"), mode.message);
  }

  TEST_CASE("a mode that has reached the imaginary axis keeps no label") {
    for (const double coupling : {0.8, 1.0}) {
      const ModeResult mode =
          theory_at({{"gauss_bonnet", coupling}, {"coupling", 2}}).mode({0, 0, 0, "scalar"}, 1e-6);
      CHECK(mode.status == Status::failed);
      CHECK_MESSAGE(contains(mode.message, "has reached the imaginary axis"), mode.message);
    }
  }

  TEST_CASE("the residual of the overdetermined system falls exponentially") {
    check_residual_falls(theory_at({{"gauss_bonnet", 0.11}}), {2, 2, 0, "polar"}, false);
    check_residual_falls(theory_at({{"spin", 0.3}, {"chern_simons", 0.01}}), {2, 2, 0, "axial"},
                         true);
  }

  TEST_CASE("a large Chern-Simons coupling with rotation carries a warning") {
    const ModeResult mode =
        theory_at({{"spin", 0.1}, {"chern_simons", 0.12}}).mode({2, 2, 0, "axial"}, 1e-6);
    CHECK(mode.status == Status::converged);
    CHECK(contains(mode.message, "[shift]"));
  }

  // At leading order the mixtures are the eigenvalues of a matrix whose diagonal holds the shifts
  // of the two families, so their sum is its trace.
  TEST_CASE("with both couplings, polar and axial are two distinct mixtures") {
    const double coupling = 0.01;
    const Complex kerr = test::leaver_frequency(-2, 2, 2, 0, 0);
    Complex trace;
    std::vector<Complex> shifts;
    for (const char* family : {"polar", "axial"}) {
      const ModeLabel label{2, 2, 0, family};
      const ModeResult mode =
          theory_at({{"gauss_bonnet", coupling}, {"chern_simons", coupling}}).mode(label, 1e-9);
      CHECK_MESSAGE(mode.status == Status::converged, mode.message);
      shifts.push_back((mode.omega - kerr) / (coupling * coupling));
      for (const char* parameter : {"gauss_bonnet", "chern_simons"}) {
        trace += theory_at({}).shift(label, parameter, 1e-4).value;
      }
    }
    CHECK(shifts[0] + shifts[1] == near(trace, 1e-3));
    CHECK(std::abs(shifts[0] - shifts[1]) > 0.1);
  }

  TEST_CASE("a faint second coupling leaves each family its label, with rotation too") {
    for (const char* family : {"polar", "axial"}) {
      const ModeLabel label{2, 2, 0, family};
      const ModeResult pure = theory_at({{"spin", 0.2}, {"gauss_bonnet", 0.08}}).mode(label, 1e-6);
      check_figure(theory_at({{"spin", 0.2}, {"gauss_bonnet", 0.08}, {"chern_simons", 0.001}})
                       .mode(label, 1e-6),
                   pure.omega, 1e-5);
    }
  }
}

}  // namespace carillon::testing
