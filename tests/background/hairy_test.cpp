// The stationary holes of scalar_coupled, against series, identities and thermodynamics.
#include <cmath>
#include <numbers>

#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

constexpr double linear = 0;
constexpr double exponential = 1;

struct Charges {
  double scalar = 0;
  double omega = 0;
  double kappa = 0;
  double entropy = 0;
};

Charges charges_of(const Settings& settings, double tolerance) {
  const Setup setup("scalar_coupled", settings);
  const BackgroundResult hole = setup.background(tolerance);
  REQUIRE_MESSAGE(hole.status == Status::converged, hole.message);
  // A hole in closed form has no residual. For any other, zero would mean that none was measured.
  CHECK((hole.residual > 0) == (settings.size() > 1 || !settings.contains("spin")));
  return {setup.quantity(hole, "scalar_charge"), setup.quantity(hole, "horizon_angular_velocity"),
          setup.quantity(hole, "surface_gravity"), setup.quantity(hole, "entropy")};
}

/// The change from Kerr's hole over zeta, and the scalar charge over the coupling, at zero
/// coupling.
Charges leading_order(double spin, const std::string& parameter) {
  const Charges kerr = charges_of({{"spin", spin}}, 1e-8);
  const auto quotient = [&](double coupling) {
    const Charges hole = charges_of({{"spin", spin}, {parameter, coupling}}, 1e-9);
    const double zeta = coupling * coupling;
    return Charges{hole.scalar / coupling, (hole.omega - kerr.omega) / zeta,
                   (hole.kappa - kerr.kappa) / zeta};
  };
  const Charges near = quotient(0.01);
  const Charges far = quotient(0.02);
  return {(4 * near.scalar - far.scalar) / 3, (4 * near.omega - far.omega) / 3,
          (4 * near.kappa - far.kappa) / 3};
}

// The first law is T dS = dM - Omega_H dJ at fixed alpha. S / M^2 depends on a = J / M^2 and
// c = alpha / M^2 alone, so T dS/da = -Omega_H and T (2 S - 2 a dS/da - 2 c dS/dc) = 1.
void check_first_law(double spin, double alpha, double coupling) {
  INFO("spin ", spin, ", coupling function ", coupling);
  const auto at = [&](double da, double dc) {
    return charges_of({{"spin", spin + da}, {"gauss_bonnet", alpha + dc}, {"coupling", coupling}},
                      1e-8);
  };
  const auto slope = [&](double da, double dc) {
    const auto across = [&](double k) {
      return at(k * da, k * dc).entropy - at(-k * da, -k * dc).entropy;
    };
    return (8 * across(1) - across(2)) / (12 * (da + dc));
  };
  const Charges hole = at(0, 0);
  const double temperature = hole.kappa / (2 * std::numbers::pi);
  const double along_spin = spin == 0 ? 0 : slope(0.001, 0);
  CHECK(temperature * along_spin == near(-hole.omega, 1e-6));
  CHECK(2 * temperature * (hole.entropy - spin * along_spin - alpha * slope(0, 0.001)) ==
        near(1, 1e-6));
}

}  // namespace

TEST_CASE("a static hole with linear coupling has the charge 8 alpha kappa") {
  const Charges hole = charges_of({{"gauss_bonnet", 0.23}}, 1e-8);
  CHECK(hole.scalar == near(8 * 0.23 * hole.kappa, 1e-8));
}

TEST_SUITE("slow") {
  TEST_CASE("the first law holds") {
    for (const double coupling : {linear, exponential}) {
      check_first_law(0, 0.13, coupling);
      check_first_law(0.57, 0.09, coupling);
    }
  }

  TEST_CASE("at spin 0.9 the field equations hold to 1e-8 between the grid points") {
    const Charges hole = charges_of({{"spin", 0.9}, {"gauss_bonnet", 0.1}}, 1e-8);
    CHECK(hole.scalar == near(8 * 0.1 * hole.kappa, 1e-8));
    // With f = exp(Phi) - 1, a shift of Phi rescales alpha. That gives Smarr's relation a term in
    // the charge, and the -1 takes 4 pi alpha from the entropy.
    const Charges dilaton =
        charges_of({{"spin", 0.9}, {"gauss_bonnet", 0.05}, {"coupling", exponential}}, 1e-8);
    CHECK(dilaton.kappa * (dilaton.entropy / std::numbers::pi + 4 * 0.05) ==
          near(1 - 2 * 0.9 * dilaton.omega + dilaton.scalar / 2, 1e-7));
  }

  // The shifts are the series of Chung and Yunes, arXiv:2406.11986, summed at each spin.
  TEST_CASE("at small coupling the charge and the horizon are the published ones") {
    for (const auto& [spin, omega, kappa] :
         {std::tuple{0.5, 0.1115966010, 0.1147380429}, {0.7, 0.09406197, 0.09936980}}) {
      const Charges shifts = leading_order(spin, "gauss_bonnet");
      const double b = std::sqrt(1 - spin * spin);
      CHECK(shifts.scalar == near(4 * b / (1 + b), 1e-5));
      CHECK(shifts.omega == near(omega, 1e-5));
      CHECK(shifts.kappa == near(kappa, 1e-5));
    }
  }

  // Yunes and Pretorius, arXiv:0902.4669. The next order in the spin is a part in 1e3 here.
  TEST_CASE("a slowly rotating Chern-Simons hole turns slower by 709/1792 a zeta") {
    CHECK(leading_order(0.03, "chern_simons").omega / 0.03 == near(-709.0 / 1792, 1e-3));
  }

  // The branches are known to end near 0.325 and 0.173.
  TEST_CASE("past the end of a branch the row fails, and gives the last good value") {
    for (const auto& [coupling, end] : {std::pair{linear, 0.325}, {exponential, 0.173}}) {
      const BackgroundResult hole =
          Setup("scalar_coupled", {{"gauss_bonnet", 0.4}, {"coupling", coupling}}).background(1e-8);
      CHECK(hole.status == Status::failed);
      REQUIRE(contains(hole.message, "the branch of black holes ends"));
      CHECK(contains(hole.message, coupling == linear ? "a singularity reaches" : "folds back"));
      CHECK(std::stod(hole.message.substr(hole.message.rfind('=') + 1)) == near(end, 2e-3));
    }
  }

  TEST_CASE("near the end of a branch the error stays honest") {
    const Setup setup("scalar_coupled", {{"gauss_bonnet", 0.32}});
    const BackgroundResult hole = setup.background(1e-8);
    REQUIRE(hole.status != Status::failed);
    CHECK(setup.quantity(hole, "scalar_charge") ==
          near(8 * 0.32 * setup.quantity(hole, "surface_gravity"), hole.error));
  }
}

}  // namespace carillon::testing
