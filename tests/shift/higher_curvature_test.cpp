// Published figures are from Cano, Capuano, Franchini, Maenaut and Voelkel, arXiv:2409.04517. They
// are series in the spin, good to 5e-7 and five times their last term.
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

Complex shift_of(const std::string& coupling, const ModeLabel& label, double spin,
                 double tolerance = 1e-6) {
  return Setup("higher_curvature", {{"spin", spin}}).shift(label, coupling, tolerance).value;
}

const ModeLabel polar{2, 2, 0, "polar"};
const ModeLabel axial{2, 2, 0, "axial"};
const Complex even_polar(-0.1440906936, 0.1615699441);
const Complex even_axial(0.2460610731, -0.1321339383);
const Complex odd(0.1970673296, -0.1508501461);

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("a coupling that breaks parity gives a pair of mixtures with opposite shifts") {
    CHECK(shift_of("cubic_odd", polar, 0) == near(odd, 1e-6));
    CHECK(shift_of("cubic_odd", axial, 0) == near(-odd, 1e-6));
  }

  // By spin 0.4 the real part of the odd cubic shift has changed sign, so this tests the label too.
  TEST_CASE("each coupling has the published shift on a rotating hole") {
    const ModeLabel backwards{2, -2, 0, "axial"};
    CHECK(shift_of("cubic_even", polar, 0.4) == near({0.2052271715, 0.0579559773}, 2e-6));
    CHECK(shift_of("cubic_odd", polar, 0.4) == near({-0.1352262330, -0.1185238915}, 2e-6));
    CHECK(shift_of("quartic_1", backwards, 0.4) == near({0.0550442923, -0.0651083164}, 1e-6));
    CHECK(shift_of("quartic_2", axial, 0.4) == near({-0.7860627134, -0.6605341257}, 3e-6));
    CHECK(shift_of("quartic_3", backwards, 0.4) == near({-0.0980820232, -0.0568679231}, 1e-6));
  }

  TEST_CASE("so have an overtone and other multipoles") {
    CHECK(shift_of("cubic_even", {2, 2, 1, "polar"}, 0.3) ==
          near({0.6184379371, 0.1253477857}, 1e-6));
    CHECK(shift_of("quartic_1", {3, 3, 0, "axial"}, 0.3) ==
          near({-0.0420472780, -0.0707507163}, 1e-6));
    CHECK(shift_of("quartic_2", {2, 1, 0, "axial"}, 0.3) ==
          near({-0.3534830365, -0.4859190359}, 1e-6));
  }

  // The two couplings make the matrix [[polar, odd], [odd, axial]].
  TEST_CASE("finite couplings give the first order, and say so") {
    const double even = 2e-3;
    const double broken = 1e-3;
    const Setup setup("higher_curvature", {{"cubic_even", even}, {"cubic_odd", broken}});
    const Complex kerr = Setup("gr_kerr").mode(polar, 1e-10).omega;
    const Complex half_gap = even * (even_polar - even_axial) / 2.0;
    const Complex split = half_gap * std::sqrt(1.0 + std::pow(broken * odd / half_gap, 2));
    for (const auto& [label, sign] : {std::pair{polar, 1.0}, {axial, -1.0}}) {
      const ModeResult row = setup.mode(label, 1e-8);
      check_figure(row, kerr + even * (even_polar + even_axial) / 2.0 + sign * split, 1e-8);
      CHECK(contains(row.message, "to first order in cubic_even and cubic_odd"));
    }
    const SpectrumResult spectrum = find_spectrum(
        *setup.theory, {.m = 2, .lowest = {0.3, -0.2}, .highest = {0.5, 0}}, setup.point, {});
    CHECK(spectrum.status == Status::failed);
    CHECK(contains(spectrum.message, "only to first order"));
  }

  // At fixed M the entropy changes by the integral of the new term over Schwarzschild's Euclidean
  // exterior, with I = 96 / r^9, which is pi cubic_even M^-2 / 2. Its slope in M is 2 pi / kappa.
  TEST_CASE("the hole's entropy and temperature change as the action says") {
    const double coupling = 1e-3;
    const double pi = std::acos(-1.0);
    const Setup setup("higher_curvature", {{"cubic_even", coupling}});
    const BackgroundResult hole = setup.background(1e-8);
    CHECK_MESSAGE(hole.status == Status::converged, hole.message);
    CHECK(setup.quantity(hole, "entropy") == near(4 * pi + pi * coupling / 2, 1e-9));
    CHECK(setup.quantity(hole, "surface_gravity") == near(0.25 + coupling / 32, 1e-9));
  }
}

}  // namespace carillon::testing
