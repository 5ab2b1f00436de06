// The theory files in examples/theories. The stock plugins state their field equations by hand, so
// agreement with them compares two independent derivations.
#include <algorithm>

#include "carillon/check/check.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "theory_file/written.hpp"

namespace carillon::testing {
namespace {

void check_same_mode(const Setup& file, const ModeLabel& label, const Setup& plugin,
                     const std::string& family, double tolerance) {
  INFO(file.theory->description().name, ", ", label.family);
  const ModeResult expected = plugin.mode({label.l, label.m, label.n, family}, tolerance);
  REQUIRE(expected.status == Status::converged);
  check_figure(file.mode(label, tolerance), expected.omega, tolerance);
}

/// `file` has the parameter `own` where scalar_coupled has `stock`.
void check_scalar_theory(const std::string& file, const std::string& own, const std::string& stock,
                         double coupling) {
  constexpr double tolerance = 1e-7;
  constexpr double exponential = 1;
  const Setup ours(file, {{"spin", 0.7}, {own, coupling}});
  const Setup theirs("scalar_coupled",
                     {{"spin", 0.7}, {stock, coupling}, {"coupling", exponential}});
  const BackgroundResult hole = ours.background(tolerance);
  const BackgroundResult expected = theirs.background(tolerance);
  REQUIRE(hole.status == Status::converged);
  REQUIRE(hole.quantities.size() == expected.quantities.size());
  for (std::size_t k = 0; k < hole.quantities.size(); ++k) {
    CHECK(hole.quantities[k] == near(expected.quantities[k], tolerance));
  }
  check_same_mode(ours, {2, 2, 0, "polar"}, theirs, "polar", tolerance);
  check_same_mode(ours, {2, 2, 0, "Phi"}, theirs, "scalar", tolerance);

  const Shift shift = Setup(file, {{"spin", 0.7}}).shift({2, 2, 0, "axial"}, own, 1e-6);
  const Shift known = Setup("scalar_coupled", {{"spin", 0.7}, {"coupling", exponential}})
                          .shift({2, 2, 0, "axial"}, stock, 1e-6);
  CHECK(shift.value == near(known.value, tolerance));
}

void check_sound(const Setup& setup) {
  for (const ParameterValues& point : check_points(*setup.theory, setup.point)) {
    CHECK(check_theory(*setup.theory, point, [&](const CheckResult& result) {
      CHECK_MESSAGE(result.verdict != Verdict::failed, result.name, ": ", result.message);
    }));
  }
}

}  // namespace

TEST_CASE("each example has at most 20 lines, and loads") {
  int count = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_tree() / "examples/theories")) {
    CHECK_MESSAGE(std::ranges::count(read_file(entry.path()), '\n') <= 20, entry.path());
    CHECK(Setup(entry.path().filename()).theory->description().name == entry.path().stem());
    ++count;
  }
  CHECK(count >= 8);
}

// Computed with a separate one-dimensional solver, to 3e-9.
TEST_CASE("test fields on Hayward's and Sen's metrics have their known modes") {
  check_figure(Setup("hayward.toml", {{"p", 0.1}}).mode({1, 0, 0, "scalar"}, 1e-9),
               {0.294158488, -0.096838625}, 1e-8);
  check_figure(Setup("hayward.toml", {{"p", 0.5}}).mode({2, 0, 1, "scalar"}, 5e-9),
               {0.475929669, -0.280749563}, 1e-8);
  for (const char* family : {"em_polar", "em_axial"}) {
    check_figure(Setup("hayward.toml", {{"p", 1}}).mode({1, 0, 0, family}, 1e-9),
                 {0.265284532, -0.080169328}, 1e-8);
  }
  check_figure(
      Setup("kerr_sen.toml", {{"spin", 0.5}, {"charge", 0.5}}).mode({2, 2, 0, "scalar"}, 1e-9),
      {0.62834967034, -0.0927529820}, 1e-8);
}

TEST_CASE("check fails a theory that has no hole once a parameter is on") {
  const Setup setup = written("lagrangian = 'R - 2 * lambda'\nparameters.lambda.default = 0");
  std::string failure;
  CHECK(!check_theory(*setup.theory, check_points(*setup.theory, setup.point).back(),
                      [&](const CheckResult& result) {
                        failure += result.verdict == Verdict::failed ? result.message : "";
                      }));
  CHECK(contains(failure, "cosmological constant"));
}

TEST_SUITE_BEGIN("slow");

TEST_CASE("R alone gives Kerr's modes") {
  check_against_leaver(Setup("vacuum.toml"), -2, {2, 2, 0, "axial"}, {0, 0.5, 0.9}, 1e-9);
  check_same_mode(Setup("vacuum.toml", {{"spin", 0.9}}), {2, 2, 0, "polar"},
                  Setup("gr_kerr", {{"spin", 0.9}}), "polar", 1e-9);
}

TEST_CASE("the Einstein-Maxwell file gives the modes of kerr_newman") {
  const Settings hole{{"spin", 0.4}, {"charge", 0.7}};
  check_same_mode(Setup("einstein_maxwell.toml", hole), {2, 1, 0, "A_polar"},
                  Setup("kerr_newman", hole), "em_polar", 1e-8);
  // Dias, Godazgar and Santos, arXiv:1501.04625.
  const Setup published("einstein_maxwell.toml",
                        {{"spin", 0.5653457648}, {"charge", 0.5653457648}});
  check_figure(published.mode({2, 2, 0, "axial"}, 1e-8), {0.5345333480, -0.0812786894}, 1e-8);
}

TEST_CASE("the Gauss-Bonnet file gives the holes, modes and shifts of scalar_coupled") {
  check_scalar_theory("einstein_dilaton.toml", "alpha", "gauss_bonnet", 0.1);
}

TEST_CASE("the Chern-Simons file gives the holes, modes and shifts of scalar_coupled") {
  check_scalar_theory("chern_simons.toml", "beta", "chern_simons", 0.05);
}

// Cano, Capuano, Franchini, Maenaut and Voelkel, arXiv:2409.04517, whose figures hold to 5e-7.
TEST_CASE("cubic gravity has its published shifts") {
  const auto check_shift = [](double spin, const ModeLabel& label, Complex published) {
    const Shift shift = Setup("cubic.toml", {{"spin", spin}}).shift(label, "lambda", 1e-5);
    CHECK(shift.value == near(published, 5e-7));
  };
  check_shift(0, {2, 2, 0, "axial"}, {0.2460610731, -0.1321339383});
  check_shift(0.2, {2, 2, 0, "polar"}, {0.0182845549, 0.1865333426});
}

TEST_CASE(
    "a scalar coupled to Einstein's tensor passes the checks, and holds still on a second "
    "contour") {
  const Setup setup("derivative_coupling.toml",
                    {{"spin", 0.3}, {"charge", 0.5}, {"eta", 0.5}, {"mu", 0.1}});
  const ModeLabel label{2, 2, 0, "Phi"};
  const ModeResult turned = solve_mode(*setup.theory, {label}, setup.point,
                                       {.tolerance = 1e-8, .radial_scale = 3, .contour_angle = 30});
  REQUIRE(turned.status == Status::converged);
  check_figure(setup.mode(label, 1e-8), turned.omega, 1e-7);
  check_sound(Setup("derivative_coupling.toml",
                    {{"spin", 0.1}, {"charge", 0.3}, {"eta", 0.5}, {"mu", 0.1}}));
}

TEST_CASE("check accepts equations of fourth order") { check_sound(Setup("cubic.toml")); }

TEST_SUITE_END();

}  // namespace carillon::testing
