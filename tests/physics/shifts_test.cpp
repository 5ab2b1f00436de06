// Leading-order shifts of scalar_coupled.
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

Complex shift_of(const std::string& parameter, const ModeLabel& label, double spin) {
  return Setup("scalar_coupled", {{"spin", spin}}).shift(label, parameter, 1e-5).value;
}

/// (omega - omega_0) / coupling^2 at two finite couplings, extrapolated to zero.
Complex limit_of_finite(const std::string& parameter, const ModeLabel& label, double spin,
                        double coupling) {
  const auto omega = [&](double value) {
    return Setup("scalar_coupled", {{"spin", spin}, {parameter, value}}).mode(label, 1e-9).omega;
  };
  const Complex kerr = omega(0);
  const auto quotient = [&](double value) { return (omega(value) - kerr) / (value * value); };
  return (4.0 * quotient(coupling) - quotient(2 * coupling)) / 3.0;
}

}  // namespace

TEST_SUITE("slow") {
  // Chung and Yunes, arXiv:2406.11986, appendix B. Their holes are series in the spin, so their
  // figures are better at low spin.
  TEST_CASE("Gauss-Bonnet shifts are the published ones") {
    for (const auto& [label, spin, published] :
         {std::tuple{ModeLabel{2, 2, 0, "polar"}, 0.005, Complex(-0.226637, -0.075248)},
          {{2, 2, 0, "axial"}, 0.3, {0.111248, 0.010330}},
          {{2, 1, 0, "axial"}, 0.2, {0.078801, 0.013127}},
          {{2, 1, 0, "polar"}, 0.4, {-0.283901, -0.041614}},
          {{2, 2, 0, "polar"}, 0.6, {-0.533137, 0.109971}}}) {
      CHECK(shift_of("gauss_bonnet", label, spin) == near(published, spin < 0.35 ? 5e-5 : 1e-3));
    }
  }

  TEST_CASE("the shift is the limit of finite couplings") {
    for (const auto& [parameter, family, spin] : {std::tuple{"gauss_bonnet", "polar", 0.35},
                                                  {"gauss_bonnet", "scalar", 0.3},
                                                  {"chern_simons", "polar", 0.5},
                                                  {"chern_simons", "axial", 0.5}}) {
      const ModeLabel label{2, 2, 0, family};
      CHECK(shift_of(parameter, label, spin) ==
            near(limit_of_finite(parameter, label, spin, 0.01), 3e-5));
    }
  }

  // Chung and Yunes, as above, hold the mixing with the metric alone. The rest is what any field
  // feels on the deformed hole, which a second scalar with no coupling shows.
  TEST_CASE("the scalar's shift is the published one plus that of a test field") {
    for (const auto& [spin, published] :
         {std::pair{0.005, Complex(0.604580, 0.058142)}, {0.3, {0.758960, 0.018429}}}) {
      const Complex of_test_field =
          Setup("spectator.toml", {{"spin", spin}}).shift({2, 2, 0, "Psi"}, "alpha", 1e-6).value;
      CHECK(std::abs(of_test_field) > 0.1);
      CHECK(shift_of("gauss_bonnet", {2, 2, 0, "scalar"}, spin) - of_test_field ==
            near(published, 2e-5));
    }
  }

  TEST_CASE("a shift at a loose tolerance still has an honest error") {
    const Setup setup("scalar_coupled", {{"spin", 0.5}});
    const Shift loose = setup.shift({2, 1, 0, "polar"}, "gauss_bonnet", 0.1);
    CHECK(loose.value == near(shift_of("gauss_bonnet", {2, 1, 0, "polar"}, 0.5), loose.error));
  }

  // The axial figure agrees with McManus et al., arXiv:1906.05155.
  TEST_CASE("Chern-Simons shifts tend to Schwarzschild's, and split linearly in m") {
    const double spin = 0.01;
    for (const auto& [family, at_rest] :
         {std::pair{"axial", Complex(-0.24614, -0.12560)}, {"polar", 0}}) {
      const Complex centre = shift_of("chern_simons", {2, 2, 0, family}, 0);
      CHECK(centre == near(at_rest, 1e-5));
      std::vector<Complex> by_m;
      for (const int m : {-2, 0, 1, 2}) {
        by_m.push_back(shift_of("chern_simons", {2, m, 0, family}, spin));
      }
      // What is left is of second order in the spin.
      const Complex step = (by_m[3] - by_m[0]) / 4.0;
      CHECK(by_m[1] == near(centre, spin * spin));
      CHECK(by_m[2] == near(centre + step, spin * spin));
      CHECK(by_m[3] == near(centre + 2.0 * step, spin * spin));
      CHECK((at_rest == 0.0 || std::abs(step) > 10 * spin * spin));
    }
  }
}

}  // namespace carillon::testing
