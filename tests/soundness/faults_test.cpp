// A theory with a mistake gives no frequency, in any command, and the mistake is named.
#include <doctest/doctest.h>

#include <algorithm>

#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

Setup faulty(const std::string& fault, double spin, double charge) {
  const std::vector<std::string> faults =
      Setup("faulty_theory").theory->description().parameters.back().choices;
  const auto index = static_cast<double>(std::ranges::find(faults, fault) - faults.begin());
  return {"faulty_theory", {{"spin", spin}, {"charge", charge}, {"fault", index}}};
}

template <class Result>
void check_fails(const Result& result, const std::string& cause) {
  CHECK(result.status == Status::failed);
  CHECK_MESSAGE(contains(result.message, cause), result.message);
}

SpectrumResult spectrum_of(const Setup& setup, const std::string& family) {
  return find_spectrum(*setup.theory, {2, {0.35, -0.1}, {0.5, -0.07}, {family}, 2}, setup.point,
                       {.tolerance = 1e-6});
}

}  // namespace

// The scalar is a test field, whose own equation is sound and converges.
TEST_CASE("a hole that does not solve the equations fails, however well its mode converges") {
  const Setup setup = faulty("weak_source", 0, 0.01);
  const std::string cause = "the background violates Einstein_tt";
  check_fails(setup.mode({1, 1, 0, "scalar"}, 1e-6), cause);
  check_fails(setup.background(1e-6), cause);
  check_fails(spectrum_of(setup, "scalar"), cause);
}

TEST_SUITE("slow") {
  TEST_CASE("so does one on which the mode cannot even be followed") {
    check_fails(faulty("weak_source", 0.3, 0.6).mode({2, 2, 0, "polar"}, 1e-6),
                "the background violates");
  }

  TEST_CASE("a factor that does not fit fails the row at any tolerance, and the spectrum") {
    const std::string cause = "an asymptotic factor is wrong: at the horizon, the factor of h6";
    check_fails(faulty("still_horizon", 1e-4, 0).mode({2, 2, 0, "axial"}, 1e-2), cause);
    check_fails(faulty("still_horizon", 0.003, 0).mode({2, 2, 0, "axial"}, 1e-8), cause);
    check_fails(spectrum_of(faulty("still_horizon", 0.4, 0), "axial"), cause);
  }

  TEST_CASE("a row that is merely hard is not put down to the theory") {
    const ModeResult mode = faulty("none", 0.3, 0.3).mode({2, 2, 0, "axial"}, 1e-16);
    CHECK(mode.status == Status::inaccurate);
    CHECK_MESSAGE(contains(mode.message, "more resolution does not help"), mode.message);
  }
}

}  // namespace carillon::testing
