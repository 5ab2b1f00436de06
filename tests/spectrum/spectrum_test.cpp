#include <algorithm>

#include "support/leaver.hpp"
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

}  // namespace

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
