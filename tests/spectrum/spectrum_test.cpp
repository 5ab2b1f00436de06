#include <algorithm>

#include "support/leaver.hpp"
#include "support/massive_scalar.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"
#include "support/two_wells.hpp"

namespace carillon::testing {
namespace {

using Expected = std::vector<std::pair<ModeLabel, Complex>>;

SpectrumResult spectrum_of(const Setup& setup, const SpectrumRequest& request) {
  return find_spectrum(*setup.theory, request, setup.point, {.tolerance = 1e-7});
}

void check_exactly(const SpectrumResult& result, const Expected& expected) {
  CHECK_MESSAGE(result.status == Status::converged, result.message);
  CHECK(result.roots.size() == expected.size());
  for (const auto& mode : expected) {
    INFO(mode.first.family, " l = ", mode.first.l, ", n = ", mode.first.n);
    CHECK(std::ranges::count_if(result.roots, [&](const SpectrumRoot& root) {
            return root.omega == near(mode.second, root.error) && root.leading_l == mode.first.l &&
                   root.leading_family == mode.first.family;
          }) == 1);
  }
}

bool leaves_out(const SpectrumResult& result, const std::string& words) {
  return std::ranges::any_of(result.left_out,
                             [&](const std::string& part) { return contains(part, words); });
}

}  // namespace

TEST_CASE("a spectrum names what it has not covered, and nothing else") {
  const Setup setup("massive_fields");
  const auto scalar_in = [&](Complex lowest, Complex highest) {
    return spectrum_of(setup, {0, lowest, highest, {"scalar"}});
  };
  const SpectrumResult clear = scalar_in({0.15, -0.05}, {0.2, 0});
  CHECK(clear.roots.empty());
  CHECK(clear.left_out.empty());
  const SpectrumResult on_axis = scalar_in({-0.01, -0.05}, {0.01, -0.02});
  CHECK(on_axis.status == Status::converged);
  CHECK(on_axis.left_out.size() == 1);
  CHECK(leaves_out(on_axis, "branch cut"));
}

TEST_CASE("the toy's spectrum is complete") {
  Expected expected;
  for (const ModeLabel& label : {ModeLabel{1, 1, 0, "shallow"}, {1, 1, 0, "deep"}}) {
    expected.emplace_back(label, two_wells_frequency(label, 0, 0.3));
  }
  check_exactly(spectrum_of(Setup("two_wells", {{"coupling", 0.3}}), {1, {0.3, -0.2}, {0.6, 0}}),
                expected);
}

TEST_SUITE("slow") {
  // At turn = -1.5, l = 0 has c = -5, so omega = i (sqrt(21) / 2 - n - 1/2) / 4.
  TEST_CASE("the toy's purely imaginary modes are found, growing or damped") {
    const auto imaginary = [](int n) {
      return std::pair{ModeLabel{0, 0, n, "shallow"},
                       Complex(0, (std::sqrt(21.0) / 2 - n - 0.5) / 4)};
    };
    check_exactly(
        spectrum_of(Setup("two_wells", {{"turn", -1.5}}),
                    {.m = 0, .lowest = {-0.1, -0.1}, .highest = {0.1, 0.5}, .highest_l = 0}),
        {imaginary(0), imaginary(1), imaginary(2)});
  }

  TEST_CASE("Kerr's spectrum at spin 0.7 holds the true modes, and no others") {
    Expected expected;
    for (const char* family : {"polar", "axial"}) {
      for (const auto& [l, n] : {std::pair{2, 0}, {2, 1}, {3, 0}, {3, 1}}) {
        expected.emplace_back(ModeLabel{l, 2, n, family}, test::leaver_frequency(-2, l, 2, n, 0.7));
      }
    }
    check_exactly(spectrum_of(Setup("gr_kerr", {{"spin", 0.7}}), {2, {0.3, -0.3}, {0.9, 0}}),
                  expected);
  }

  TEST_CASE("a superradiant spectrum has its growing states, and says where they go on") {
    const SpectrumResult result =
        spectrum_of(Setup("scalar_coupled", {{"spin", 0.99}, {"scalar_mass", 0.421}}),
                    {1, {0, -0.1}, {0.6, 0.1}, {"scalar"}});
    CHECK_MESSAGE(result.status == Status::converged, result.message);
    const auto count = [&](Complex omega, double tolerance, ModeKind kind) {
      return std::ranges::count_if(result.roots, [&](const SpectrumRoot& root) {
        return root.omega == near(omega, tolerance) && root.kind == kind &&
               root.unstable() == (omega.imag() > 0);
      });
    };
    for (const Complex omega :
         {Complex(0.409713360, 1.50433e-7), {0.416035022, 5.312e-8}, {0.418280649, 2.230e-8}}) {
      CHECK(count(omega, 1e-9, ModeKind::bound) == 1);
    }
    CHECK(count({0.51073, -0.03706}, 1e-5, ModeKind::quasinormal) == 1);
    CHECK(count({0.49457, -0.09623}, 1e-5, ModeKind::quasinormal) == 1);
    for (const SpectrumRoot& root : result.roots) {
      const test::MassiveScalar field{
          0.99, 0, 0.421, 0, root.leading_l, 1, root.kind == ModeKind::bound};
      CHECK(root.omega == near(field.root_near(root.omega), root.error));
    }
    CHECK(leaves_out(result, "on towards 0.421, where they accumulate"));
  }

  TEST_CASE("a charged field's modes are found on both sides of the imaginary axis") {
    const test::MassiveScalar field{0.6, 0.5, 0, 0.5, 1, 1};
    const SpectrumResult result = spectrum_of(
        Setup("massive_fields", {{"spin", 0.6}, {"charge", 0.5}, {"field_charge", 0.5}}),
        {1, {-0.25, -0.15}, {0.55, -0.01}, {"scalar"}});
    REQUIRE(result.roots.size() == 2);
    for (const SpectrumRoot& root : result.roots) {
      CHECK(root.omega == near(field.root_near(root.omega), root.error));
      CHECK((root.kind == ModeKind::mirror) == (root.omega.real() < 0));
    }
    CHECK(result.roots[0].kind != result.roots[1].kind);
  }

  // The onset, 0.72561285, and the rate at 0.727 are from a one-dimensional solver. Near its onset
  // the rate is linear in the coupling. The metric's static and gauge modes are searched too.
  TEST_CASE("an instability is found from its onset on, and nothing static with it") {
    const auto roots_at = [](double coupling) {
      return spectrum_of(Setup("scalar_coupled", {{"gauss_bonnet", coupling}, {"coupling", 2}}),
                         {0, {0, 0}, {0.02, 0.02}});
    };
    const SpectrumResult stable = roots_at(0.7256);
    CHECK(stable.roots.empty());
    CHECK(leaves_out(stable, "of omega = 0"));
    const double slope = 2.5155e-4 / (0.727 - 0.72561285);
    for (const auto& [coupling, tolerance] : {std::pair{0.727, 1e-8}, {0.72567, 1e-7}}) {
      const SpectrumResult result = roots_at(coupling);
      REQUIRE(result.roots.size() == 1);
      CHECK(result.roots[0].omega == near({0, slope * (coupling - 0.72561285)}, tolerance));
      CHECK(result.roots[0].unstable());
    }
  }

  // The figure is from a one-dimensional solver of the scalar's equation on Schwarzschild.
  TEST_CASE("with quadratic coupling, Schwarzschild's hole turns unstable") {
    const auto roots_at = [](double coupling) {
      const Setup setup("scalar_coupled", {{"gauss_bonnet", coupling}, {"coupling", 2}});
      const SpectrumResult result = spectrum_of(setup, {0, {-0.1, 0.005}, {0.1, 0.2}});
      CHECK_MESSAGE(result.status == Status::converged, result.message);
      return result.roots;
    };
    CHECK(roots_at(0.6).empty());
    const std::vector<SpectrumRoot> roots = roots_at(1.0);
    REQUIRE(roots.size() == 1);
    CHECK(roots[0].omega == near({0, 0.04066900}, 1e-7));
    CHECK(roots[0].leading_family == "scalar");
    CHECK(roots[0].leading_l == 0);

    const Outcome outcome =
        run_program({"spectrum", source_tree() / "examples/scalarization.toml"});
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.out, "unstable"));
  }
}

}  // namespace carillon::testing
