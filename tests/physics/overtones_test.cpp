// High overtones and nearly extremal holes, and the promise that an error makes.
#include <algorithm>

#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"
#include "support/survey.hpp"

namespace carillon::testing {
namespace {

void check_kerr(const ModeLabel& label, const std::vector<double>& spins, double tolerance) {
  check_against_leaver(Setup("gr_kerr"), -2, label, spins, tolerance);
}

/// Returns the stated errors over the true ones, where the oracle is good enough to tell.
std::vector<double> check_random_modes(unsigned seed, int count, int highest_n) {
  std::mt19937 random(seed);
  std::vector<double> ratios;
  for (int k = 0; k < count; ++k) {
    const Trial trial = random_trial(random, highest_n, 0.9);
    const Judged row = judge(trial).front();
    const ModeLabel& label = trial.label;
    INFO(label.family, " (", label.l, ", ", label.m, ", ", label.n, ") at spin ", row.spin, " to ",
         trial.tolerance);
    REQUIRE_MESSAGE(row.mode.status != Status::failed, row.mode.message);
    CHECK(row.true_error <= row.mode.error + row.oracle_error);
    CHECK((row.mode.status == Status::converged) == (row.mode.error <= trial.tolerance));
    ratios.push_back(row.mode.error / row.true_error);
  }
  return ratios;
}

/// The second contour shares no point with the first, and a numerical hole is solved afresh on it.
void check_on_two_contours(const Setup& setup, int n, double tolerance) {
  const ModeLabel label{2, 2, n, "polar"};
  const ModeResult first = setup.mode(label, tolerance);
  const ModeResult second = solve_mode(*setup.theory, {label}, setup.point,
                                       {.tolerance = tolerance, .contour_angle = 24});
  CAPTURE(n);
  CHECK_MESSAGE(first.status == Status::converged, first.message);
  check_figure(second, first.omega, std::min(tolerance, first.error + second.error));
}

}  // namespace

TEST_CASE("a few random modes lie within their errors") { check_random_modes(1223, 4, 1); }

// A field of one parity has only every other multipole, so one more than a solve had is no more.
TEST_CASE("scalar overtones lie within their errors") {
  check_against_leaver(Setup("scalar_coupled"), 0, {2, 2, 1, "scalar"}, {0.8, 0.95}, 1e-6);
}

// Its series converge slowly far away, and its error is nearly the same at degrees 10 and 12.
TEST_CASE("a slow electromagnetic dipole lies within its error") {
  check_against_leaver(Setup("kerr_newman"), -1, {1, -1, 0, "em_axial"}, {0.486887}, 5.4e-6);
}

// Near spin 0.784 it touches the axis and turns back, with roots of another sheet just beyond.
TEST_CASE("a mode that grazes the imaginary axis is the same whatever the steps") {
  const Setup setup("scalar_coupled");
  const ModeRequest mode{{0, 0, 2, "scalar"}};
  const SolverOptions options{.tolerance = 1e-6};
  const ModeResult stepwise = setup.sweep(mode, {0.7, 0.76, 0.78, 0.79, 0.8026}, options).back();
  CHECK(stepwise.status == Status::converged);
  check_figure(setup.sweep(mode, {0.8026}, options).back(), stepwise.omega, 2e-6);
}

TEST_SUITE("slow") {
  TEST_CASE("random modes lie within their errors, which are not idly wide") {
    std::vector<double> ratios = check_random_modes(20261223, 60, 2);
    std::ranges::sort(ratios);
    CHECK(ratios[ratios.size() / 2] < 100);
  }

  TEST_CASE("fundamentals are right to 1e-11, and the first three overtones to 1e-8") {
    check_kerr({2, 2, 0, "polar"}, {0, 0.7, 0.95}, 1e-11);
    check_kerr({4, -3, 0, "axial"}, {0.95}, 1e-11);
    check_kerr({3, 1, 2, "polar"}, {0.6, 0.95}, 1e-8);
    check_kerr({2, 2, 3, "axial"}, {0, 0.95}, 1e-8);
  }

  TEST_CASE("overtones to the seventh are right to 1e-6") {
    for (int n = 4; n <= 7; ++n) {
      check_kerr({2, 2, n, n % 2 == 0 ? "polar" : "axial"}, {0, 0.68}, 1e-6);
    }
    check_kerr({3, -1, 5, "polar"}, {0.4}, 1e-6);
  }

  // The first figure is from Motohashi, arXiv:2407.15191.
  TEST_CASE("the fifth and sixth overtones keep their labels where they nearly meet") {
    const Setup kerr("gr_kerr");
    const SolverOptions options{.tolerance = 1e-5};
    const auto fifth = kerr.sweep({{2, 2, 5, "polar"}}, {0.88, 0.897, 0.92}, options);
    check_honest(fifth[0], {0.53246100474062, -0.75087125420811});
    check_honest(fifth[2], test::leaver_frequency(-2, 2, 2, 5, 0.92));
    check_kerr({2, 2, 6, "axial"}, {0.92}, 1e-5);
  }

  // From a continued-fraction solver in extended precision.
  TEST_CASE("the fundamental and first overtone are right at spin 0.9999") {
    const Setup kerr("gr_kerr", {{"spin", 0.9999}});
    check_honest(kerr.mode({2, 2, 0, "polar"}, 1e-6), {0.98567354838270, -0.00346867306768});
    check_honest(kerr.mode({2, 2, 1, "axial"}, 1e-6), {0.98567342969806, -0.01040622081003});
  }

  // The dipole's gauge must not divide by omega - m Omega, which is small for these.
  TEST_CASE("polar modes with m = 1 are right near extremality") {
    check_kerr({2, 1, 1, "polar"}, {0.99}, 1e-6);
  }

  TEST_CASE("overtones are counted past the algebraically special mode") {
    for (const char* family : {"polar", "axial"}) {
      const Setup kerr("gr_kerr");
      const ModeResult special = kerr.mode({2, 2, 8, family}, 1e-4);
      CHECK(special.status == Status::failed);
      CHECK_MESSAGE(contains(special.message, "-2.00i, as an algebraically special mode does"),
                    special.message);
      for (const int n : {9, 10}) {
        check_honest(kerr.mode({2, 2, n, family}, 1e-4), test::leaver_past_special_mode(n));
      }
    }
  }

  TEST_CASE("overtones beyond Kerr do not depend on the contour") {
    check_on_two_contours({"scalar_coupled", {{"spin", 0.7}, {"gauss_bonnet", 0.1}}}, 3, 1e-6);
    const Setup charged("kerr_newman", {{"spin", 0.6}, {"charge", 0.5}});
    check_on_two_contours(charged, 3, 1e-6);
    check_on_two_contours(charged, 5, 1e-4);
  }
}

}  // namespace carillon::testing
