// Kerr's modes from the linearised metric equations, against Leaver's method.
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

void check_both_families(int l, int m, int n, const std::vector<double>& spins, double tolerance) {
  for (const char* family : {"polar", "axial"}) {
    check_against_leaver(Setup("gr_kerr"), -2, {l, m, n, family}, spins, tolerance);
  }
}

}  // namespace

TEST_CASE("a slowly rotating hole has Leaver's fundamental") {
  check_both_families(2, 1, 0, {0.17}, 1e-6);
}

TEST_SUITE("slow") {
  TEST_CASE("the fundamental is right to 1e-9 at the paper's eleven spins") {
    check_both_families(2, 2, 0, {0.005, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95}, 1e-9);
  }

  TEST_CASE("higher and counter-rotating modes are right to 1e-9") {
    for (const auto& [l, m] : {std::pair{3, 3}, {4, 4}, {2, -2}}) {
      check_both_families(l, m, 0, {0.3, 0.7, 0.9}, 1e-9);
    }
  }

  TEST_CASE("every m up to l = 4 is right to 1e-8") {
    for (int l = 2; l <= 4; ++l) {
      for (int m = -l; m <= l; ++m) {
        check_both_families(l, m, 0, {0.43, 0.95}, 1e-8);
      }
    }
  }

  TEST_CASE("the fundamental is right near extremality") {
    check_both_families(2, 2, 0, {0.99}, 1e-8);
    check_both_families(2, 2, 0, {0.999}, 1e-5);
  }

  TEST_CASE("first overtones are right to 1e-7") {
    for (int l = 2; l <= 3; ++l) {
      for (int m = -l; m <= l; ++m) {
        check_both_families(l, m, 1, {0, 0.9}, 1e-7);
      }
    }
  }

  TEST_CASE("the second and third overtones are right to 1e-6 and 1e-4") {
    check_both_families(2, 2, 2, {0, 0.3, 0.6, 0.9}, 1e-6);
    check_both_families(2, 2, 3, {0, 0.5, 0.9}, 1e-4);
  }

  TEST_CASE("l = m = 10 is right to 1e-7") { check_both_families(10, 10, 0, {0.7}, 1e-7); }

  TEST_CASE("the error falls exponentially with the resolution") {
    const Complex truth = test::leaver_frequency(-2, 2, 2, 0, 0.7);
    double previous = 1;
    for (int level = 1; level <= 4; ++level) {
      const SolverOptions fixed{
          .tolerance = 1e-9, .radial_degree = 4 * level + 2, .angular_width = 2 * level};
      const ModeResult mode = Setup("gr_kerr").sweep({{2, 2, 0, "polar"}}, {0.7}, fixed).front();
      const double error = std::abs(mode.omega - truth);
      CHECK(error <= mode.error);
      CHECK(error < previous / 30);
      previous = error;
    }
  }
}

}  // namespace carillon::testing
