// Massive and charged fields: their bound states, mirror modes and polarisations.
#include <algorithm>
#include <cstdlib>
#include <random>

#include "bound/bound_theory.hpp"
#include "carillon/fields/eigenfunction.hpp"
#include "solve/mode_setting.hpp"
#include "support/leaver.hpp"
#include "support/massive_scalar.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using test::MassiveScalar;

Setup setup_for(const MassiveScalar& field) {
  return {"massive_fields",
          {{"spin", field.spin},
           {"charge", field.charge},
           {"field_mass", field.field_mass},
           {"field_charge", field.field_charge}}};
}

ModeResult bound_state(const MassiveScalar& field, int n, const std::string& family = "scalar") {
  return setup_for(field).mode({field.l, field.m, n, family, ModeKind::bound}, 1e-9);
}

/// Hydrogen's principal number for this frequency.
double level_of(const MassiveScalar& field, Complex omega) {
  const double mu = field.field_mass;
  return (mu * (mu - field.field_charge * field.charge) / std::sqrt(mu * mu - omega * omega))
      .real();
}

void check_state(MassiveScalar field, int n) {
  field.bound = true;
  INFO("a = ", field.spin, ", Q = ", field.charge, ", mu = ", field.field_mass,
       ", q = ", field.field_charge, ", (l, m, n) = ", field.l, " ", field.m, " ", n);
  const ModeResult state = bound_state(field, n);
  CHECK_MESSAGE(state.status == Status::converged, state.message);
  if (state.status == Status::failed) {
    return;
  }
  const Complex truth = field.root_near(state.omega);
  CHECK(state.omega == near(truth, state.error));
  CHECK(state.omega.imag() == near(truth.imag(), state.im_error.value_or(0)));
  CHECK(level_of(field, state.omega) == near(field.l + n + 1, 0.45));
}

void check_growth(const ModeResult& state, Complex figure) {
  check_figure(state, figure, 1e-9);
  CHECK(state.omega.imag() == near(figure.imag(), 1e-3 * std::abs(figure.imag())));
  CHECK(state.im_error.value_or(1) < 1e-3 * std::abs(figure.imag()));
}

}  // namespace

// Dolan, arXiv:0705.2880, gives the fastest growth as 1.5e-7. The further digits, and the other
// figures of this file, are from separate one-dimensional solvers.
TEST_CASE("the oracle has the known growing and ringing scalars") {
  CHECK(MassiveScalar{0.99, 0, 0.421, 0, 1, 1, true}.root_near(0.4097) ==
        near({0.40971335997, 1.50432663e-7}, 1e-11));
  CHECK(MassiveScalar{0.9, 0.3, 0.2, 1, 1, 1}.root_near({0.6, -0.06}) ==
        near({0.60198953149, -0.0623978879}, 1e-10));
}

TEST_CASE("a factor gives the mass and the attraction of its field") {
  const Setup setup = setup_for({0.3, 0.5, 0.2, 0.1});
  const auto wave =
      massive_wave_of(hole_on_contour(*setup.theory, setup.point, {}, 1), {1, 1, 0, "scalar"});
  REQUIRE(wave.has_value());
  const MassiveWave found = wave.value_or(MassiveWave());
  CHECK(found.threshold(-1) == near(-0.2, 1e-11));
  // Gravity's mu^2, less Coulomb's q Q omega.
  CHECK(found.attraction(1) == near(0.04 - 0.01, 1e-9));
  CHECK(found.attraction(-1) == near(0.04 + 0.01, 1e-9));
}

TEST_CASE("a scalar's bound state grows at the known rate, in any plugin") {
  const ModeLabel label{1, 1, 0, "scalar", ModeKind::bound};
  check_growth(Setup("scalar_coupled", {{"spin", 0.99}, {"scalar_mass", 0.421}}).mode(label, 1e-8),
               {0.40971335997, 1.50432663e-7});
}

TEST_CASE("a field that cannot be bound is named as such") {
  const ModeResult massless = bound_state({.l = 1, .m = 1}, 0);
  CHECK(massless.status == Status::failed);
  CHECK_MESSAGE(contains(massless.message, "has no mass here"), massless.message);
  const ModeResult repelled = bound_state({0, 0.5, 0.2, 0.5, 1, 1}, 0);
  CHECK(repelled.status == Status::failed);
  CHECK_MESSAGE(contains(repelled.message, "repels the field"), repelled.message);
}

TEST_CASE("a mirror mode is the image of -m only for a neutral field") {
  const ModeLabel mirror{1, 1, 0, "scalar", ModeKind::mirror};
  check_honest(setup_for({0.6}).mode(mirror, 1e-8),
               -std::conj(test::leaver_frequency(0, 1, -1, 0, 0.6)));

  const MassiveScalar charged{0.6, 0.5, 0.2, 0.5, 1, 1};
  const ModeResult mode = setup_for(charged).mode(mirror, 1e-8);
  check_honest(mode, charged.root_near(mode.omega));
  // Its image has the opposite charge too.
  MassiveScalar opposite = charged;
  opposite.field_charge = -charged.field_charge;
  check_figure(mode, -std::conj(setup_for(opposite).mode({1, -1, 0, "scalar"}, 1e-9).omega), 1e-8);
}

// With no mass the two polarisations are Maxwell's and a massless scalar's.
TEST_CASE("overtones are counted through both polarisations of a family") {
  const Setup massless("massive_fields");
  for (const int n : {0, 1, 2, 3}) {
    check_honest(massless.mode({1, 1, n, "proca_polar"}, 1e-7),
                 test::leaver_frequency(n % 2 == 0 ? -1 : 0, 1, 1, n / 2, 0));
  }
  check_figure(setup_for({.field_mass = 0.1}).mode({1, 1, 0, "proca_polar"}, 1e-9),
               {0.243523653, -0.094358201}, 2e-9);
}

TEST_SUITE("slow") {
  TEST_CASE("charged and massive scalars ring at the known frequencies") {
    const std::vector<std::pair<MassiveScalar, Complex>> rows{
        {{0.9, 0, 0.3, 0}, {0.45394893464, -0.0667315184}},
        {{0, 0.5, 0, 0.5}, {0.40131199171, -0.106231879}},
        {{0.6, 0.5, 0, -0.5}, {0.28981968984, -0.0836638018}},
        {{0.9, 0.3, 0.2, 1}, {0.60198953149, -0.0623978879}}};
    for (const auto& [field, figure] : rows) {
      check_figure(setup_for(field).mode({1, 1, 0, "scalar"}, 1e-9), figure, 1e-8);
    }
  }

  // The last is the fastest growth that is known, as in Dolan, arXiv:1806.01604.
  TEST_CASE("Proca's bound states grow at the known rates") {
    const auto proca = [](double spin, double mass) {
      return bound_state({spin, 0, mass, 0, 1, 1}, 0, "proca_polar");
    };
    check_growth(proca(0, 0.2), {0.19532564331, -1.06451361e-4});
    check_growth(proca(0.99, 0.1), {0.09948733679, 9.39581524e-8});
    check_growth(proca(0.999, 0.542), {0.43634378589, 4.26549968e-4});
  }

  // A vector of total angular momentum l has the orbital one l - 1, l or l + 1.
  TEST_CASE("Proca's states fill hydrogen's levels, the polar ones twice from the third on") {
    const MassiveScalar light{0.5, 0.4, 0.08, 0, 1, 1};
    const std::vector<double> levels{1, 2, 3, 3, 4};
    std::vector<Complex> omegas;
    for (std::size_t n = 0; n < levels.size(); ++n) {
      const ModeResult state = bound_state(light, static_cast<int>(n), "proca_polar");
      CHECK_MESSAGE(state.status == Status::converged, state.message);
      CHECK(level_of(light, state.omega) == near(levels[n], 0.05));
      omegas.push_back(state.omega);
    }
    CHECK(omegas[3].real() - omegas[2].real() > 1e-8);
    CHECK(level_of(light, bound_state(light, 0, "proca_axial").omega) == near(2, 0.05));
  }

  TEST_CASE("the errors of seeded random bound states hold") {
    const char* asked = std::getenv("CARILLON_RANDOM_STATES");
    std::mt19937 random(15);
    const auto uniform = [&](double from, double to) {
      return from + (to - from) * static_cast<double>(random() % 1000) / 1000;
    };
    for (int count = asked != nullptr ? std::stoi(asked) : 12; count > 0; --count) {
      MassiveScalar field{.spin = uniform(0, 0.99), .l = static_cast<int>(random() % 4)};
      field.m = field.l - static_cast<int>(random() % (2 * field.l + 1));
      field.charge = uniform(0, 0.9) * std::sqrt(1 - field.spin * field.spin);
      field.field_mass = uniform(0.05, 0.2 + 0.2 * field.l);
      field.field_charge = uniform(-0.3, 0.3) * field.field_mass;
      check_state(field, static_cast<int>(random() % 4));
    }
  }

  // Hydrogen's 2p state is r exp(-q r). Relativity changes that at the order of mu^2.
  TEST_CASE("a bound state's field is hydrogen's") {
    const MassiveScalar light{0.5, 0, 0.05, 0, 1, 1};
    const Setup setup = setup_for(light);
    const ModeLabel label{1, 1, 0, "scalar", ModeKind::bound};
    const Reconstruction fields =
        Eigenfunction(*setup.theory, label, setup.point, bound_state(light, 0), {})
            .sample({.r = {800, 2400}, .chi = {0}});
    const auto phi = std::ranges::find(fields.fields, "Phi", &SampledField::name);
    REQUIRE(phi != fields.fields.end());
    CHECK(phi->values[1] / phi->values[0] == near(3 * std::exp(-2), 0.01));
  }
}

}  // namespace carillon::testing
