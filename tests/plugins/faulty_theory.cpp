// Einstein-Maxwell theory with a free scalar on a Kerr-Newman hole, and one mistake of an author's,
// chosen by the parameter `fault`. Each is there for `carillon check` to find.
#include <algorithm>
#include <utility>

#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

Description describe() {
  std::vector<Family> families = gravitational_families();
  families.insert(families.end(), {{"em_polar", "", 1}, {"em_axial", "", 1}, {"scalar", "", 0}});
  const Parameter fault{
      .name = "fault",
      .type = ParameterType::choice,
      .choices = {"none", "misspelt_parameter", "missing_equation", "misplaced_horizon", "heavy",
                  "weak_source", "bare_potential", "wrong_parity", "lopsided_term", "loose_gauge",
                  "tight_gauge", "short_at_horizon", "short_at_infinity", "wrong_mass",
                  "sharp_barrier", "missing_derivative", "reversed_waves", "still_horizon",
                  "lost_constant"}};
  return {.name = "faulty_theory",
          .parameters = {spin_parameter(), {.name = "charge", .range = {-1, 1, true}}, fault},
          .families = families};
}

std::pair<Tensor, Tensor> kerr_newman(Spacetime& spacetime, const std::string& fault) {
  const double mass = fault == "heavy" ? 1.5 : 1;
  const Jet a = spacetime.number(fault == "misspelt_parameter" ? "spinn" : "spin");
  const Jet q = spacetime.number("charge");
  const Jet gap = sqrt(mass * mass - a * a - q * q);
  const auto [r, chi] =
      spacetime.place_horizon(mass + (fault == "misplaced_horizon" ? sqrt(1 - a * a) : gap));
  const Jet sin2 = 1 - chi * chi;
  const Jet sigma = r * r + a * a * chi * chi;
  const Jet pull = (2 * mass * r - q * q) / sigma;

  using C = Coordinate;
  Tensor g(2);
  g(C::t, C::t) = pull - 1;
  g(C::r, C::r) = sigma / ((r - (mass + gap)) * (r - (mass - gap)));
  g(C::chi, C::chi) = sigma / sin2;
  g(C::phi, C::phi) = (r * r + a * a + a * a * sin2 * pull) * sin2;
  g.set_symmetric(C::t, C::phi, -a * sin2 * pull);
  Tensor potential(1);
  potential(C::t) = -q * r / sigma;
  potential(C::phi) = q * r / sigma * a * sin2;
  return {g, potential};
}

void misdeclare_fields(Spacetime& spacetime, const std::string& fault) {
  if (fault == "wrong_parity") {
    spacetime.field("A3").field.parity = Parity::polar;
  } else if (fault == "loose_gauge") {
    spacetime.field("h6").field.constant_multipole = -1;
  } else if (fault == "tight_gauge") {
    spacetime.field("h2").field.lowest_multipole = 3;
  } else if (fault == "lost_constant") {
    spacetime.field("h4").field.lowest_multipole = 2;
  } else if (fault == "short_at_horizon") {
    spacetime.field("h3").horizon_power = 1;
  } else if (fault == "short_at_infinity") {
    spacetime.field("h4").infinity_power = 1;
  } else if (fault == "wrong_mass") {
    spacetime.field("Phi").mass = 0.2;
  }
}

/// V in box Phi = V Phi.
Jet scalar_potential(Spacetime& spacetime, const std::string& fault) {
  const auto [r, chi] = spacetime.position();
  if (fault == "lopsided_term") {
    return spacetime.number("spin") * chi / pow(r, 4);
  }
  if (fault == "sharp_barrier") {
    return 0.01 / (r * r * (pow(r - 3, 2) + 0.001));
  }
  return fault == "wrong_mass" ? 0.01 : 0;
}

/// The mistakes of an author who implements AsymptoticFactors by hand.
class FaultyHole final : public BlackHole, AsymptoticFactors {
 public:
  FaultyHole(std::unique_ptr<BlackHole> sound, std::string fault)
      : sound_(std::move(sound)), fault_(std::move(fault)) {}

  const BackgroundMetric& background() const override { return sound_->background(); }
  const LinearizedEquations& equations() const override { return sound_->equations(); }
  const AsymptoticFactors& factors() const override { return *this; }
  const void* capability(std::string_view name, int revision) const override {
    return sound_->capability(name, revision);
  }

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override {
    constexpr int h6 = 5;
    Wave used = wave;
    if (fault_ == "reversed_waves") {
      used = {-wave.omega, -wave.m, wave.family};
    } else if (fault_ == "still_horizon" && field == h6) {
      used.m = 0;
    } else if (fault_ == "missing_derivative") {
      derivatives = derivatives.first(std::min<std::size_t>(2, derivatives.size()));
    }
    sound_->factors().log_factor(field, used, height, derivatives);
  }

 private:
  std::unique_ptr<BlackHole> sound_;
  std::string fault_;
};

class FaultyModel final : public Model {
 public:
  FaultyModel(std::unique_ptr<Model> sound, std::string fault)
      : sound_(std::move(sound)), fault_(std::move(fault)) {}

  const FieldSet& field_set() const override { return sound_->field_set(); }
  const void* capability(std::string_view name, int revision) const override {
    return sound_->capability(name, revision);
  }
  std::unique_ptr<BlackHole> black_hole(const ParameterValues& values,
                                        const BackgroundSolution* solution) const override {
    return std::make_unique<FaultyHole>(sound_->black_hole(values, solution), fault_);
  }

 private:
  std::unique_ptr<Model> sound_;
  std::string fault_;
};

class FaultyTheory final : public FieldTheory {
 public:
  FaultyTheory() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const std::string& fault = spacetime.choice("fault");
    const auto [hole, coulomb] = kerr_newman(spacetime, fault);
    const Geometry geometry = spacetime.metric(hole, regge_wheeler_gauge(spacetime));
    const Tensor potential = spacetime.potential(
        "A", coulomb, divergence_free_gauge(spacetime, "A", "em_polar", "em_axial"));
    const Jet phi =
        spacetime.scalar("Phi", 0, scalar_wave(spacetime, "Phi", "scalar", Parity::polar));
    misdeclare_fields(spacetime, fault);

    const auto [a, b, c] = indices<3>();
    const Tensor field = geometry.exterior(potential);
    const Tensor square = (field(a, c) * field(b, c)).as(a, b);
    const Tensor stress = square - square(a, a).scalar() / 4 * geometry.metric();
    const Tensor current = (fault == "bare_potential" ? 0.1 : 0) * (potential - coulomb);
    spacetime.require_zero("Einstein",
                           geometry.ricci() - (fault == "weak_source" ? 1 : 2) * stress);
    spacetime.require_zero("Maxwell", geometry.nabla(field)(a, a, b) - current(b));
    if (fault != "missing_equation") {
      spacetime.require_zero("wave", geometry.box(phi) - scalar_potential(spacetime, fault) * phi);
    }
  }

  std::unique_ptr<Model> model(const ParameterValues& example) const override {
    const auto fault = static_cast<std::size_t>(example.back());
    return std::make_unique<FaultyModel>(FieldTheory::model(example),
                                         description().parameters.back().choices.at(fault));
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<FaultyTheory>())
