// Requests that tempt a solver into a plausible number under the wrong label.
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using test::leaver_frequency;

const ModeLabel fundamental{2, 2, 0, "polar"};

ModeResult kerr_mode(const ModeRequest& request, double spin, const SolverOptions& options = {}) {
  return Setup("gr_kerr").sweep(request, {spin}, options).front();
}

}  // namespace

TEST_CASE("a guess near the first overtone gives the fundamental, and a warning") {
  const ModeResult mode = kerr_mode({fundamental, Complex(0.35, -0.27)}, 0);
  check_honest(mode, leaver_frequency(-2, 2, 2, 0, 0));
  CHECK_MESSAGE(contains(mode.message, "the guess does not"), mode.message);
}

TEST_CASE("no spin and a tiny one agree, and so does every m") {
  const Complex schwarzschild = leaver_frequency(-2, 2, 2, 0, 0);
  check_figure(kerr_mode({fundamental}, 1e-8), schwarzschild, 1e-8);
  for (int m = -2; m <= 2; ++m) {
    check_honest(kerr_mode({{2, m, 0, "axial"}}, 0), schwarzschild);
  }
  const auto table_for = [](const std::string& spin) {
    return run_program({"run", source_tree() / "examples/kerr.toml", "--format", "csv", "--set",
                        "modes.family=axial", "--set", "parameters.spin=" + spin})
        .out;
  };
  const std::string table = table_for("0");
  CHECK(contains(table, "0.37367168"));
  CHECK(table == table_for("0.0"));
}

TEST_SUITE("slow") {
  // The figures of these two cases are from the qnm package (Stein, arXiv:1908.10377).
  TEST_CASE("a negative spin gives the counter-rotating mode") {
    check_figure(kerr_mode({fundamental}, -0.5), {0.32430731, -0.08903155}, 1e-8);
  }

  TEST_CASE("the first overtone at spin 0.999 is not the second") {
    for (const char* family : {"polar", "axial"}) {
      check_honest(kerr_mode({{2, 2, 1, family}}, 0.999, {.tolerance = 1e-4}),
                   {0.95584691, -0.03159164});
    }
  }

  TEST_CASE("the end of a sweep does not depend on its step") {
    const ModeLabel overtone{2, 2, 1, "axial"};
    const Setup kerr("gr_kerr");
    for (const std::vector<double>& spins :
         {std::vector{0.93}, {-0.3, 0.01, 0.6, 0.61, 0.92, 0.93}}) {
      check_against_leaver(kerr, -2, overtone, spins, 1e-5);
    }
  }

  TEST_CASE("a tolerance out of reach, or a tiny resolution, gives an honest inaccurate row") {
    const auto check_inaccurate = [](double spin, const SolverOptions& options,
                                     const std::string& setting) {
      const ModeResult mode = kerr_mode({fundamental}, spin, options);
      CHECK(mode.status == Status::inaccurate);
      CHECK(mode.omega == near(leaver_frequency(-2, 2, 2, 0, spin), mode.error));
      const Outcome outcome =
          run_program({"run", source_tree() / "examples/kerr.toml", "--set", "modes.family=polar",
                       "--set", "solver.tolerance=1e-6", "--set", setting, "--set",
                       "parameters.spin=" + std::to_string(spin)});
      CHECK(outcome.status == 1);
      CHECK(contains(outcome.out, "inaccurate"));
    };
    check_inaccurate(0.5, {.tolerance = 1e-15}, "solver.tolerance=1e-15");
    check_inaccurate(0.99, {.tolerance = 1e-6, .radial_degree = 4, .angular_width = 2},
                     "solver.radial_degree=4");
  }

  TEST_CASE("Newton's method takes the paper's rough guesses to the same mode") {
    const Complex truth = leaver_frequency(-2, 2, 2, 0, 0.1);
    for (const Complex guess : {truth + 0.01, truth - 0.01, truth + Complex(0, 0.01),
                                truth - Complex(0, 0.01), Complex(0.4, -0.1)}) {
      for (const char* family : {"polar", "axial"}) {
        const ModeResult mode = kerr_mode({{2, 2, 0, family}, guess}, 0.1);
        CHECK(mode.message == "");
        CHECK(mode.solves.front().omegas.front() == guess);
        CHECK(mode.solves.front().omegas.back() == near(truth, 1e-8));
      }
    }
  }

  TEST_CASE("raising the asymptotic exponents by one leaves the mode unchanged") {
    const Complex truth = leaver_frequency(-2, 2, 2, 0, 0.4);
    check_honest(kerr_mode({fundamental}, 0.4, {.extra_horizon_powers = {1}}), truth);
    check_honest(kerr_mode({fundamental}, 0.4, {.extra_infinity_powers = {1}}), truth);
    check_honest(
        kerr_mode({fundamental}, 0.4,
                  {.tolerance = 1e-7, .extra_horizon_powers = {1}, .extra_infinity_powers = {1}}),
        truth);
  }
}

}  // namespace carillon::testing
