#include "bound/bound_theory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <stdexcept>

namespace carillon {
namespace {

/// The map ends at R, but at no less than this, where that of a quasinormal mode does.
constexpr double least_reach = 4;
/// Two fields whose masses differ by a smaller share carry one wave.
constexpr double same_mass = 1e-9;

template <class Capability>
bool asks_for(std::string_view name, int revision) {
  return name == Capability::name && revision == Capability::revision;
}

int first_field_of(const FieldSet& field_set, const std::string& family) {
  const std::vector<Field>& fields = field_set.fields();
  const auto found = std::ranges::find(fields, family, &Field::family);
  if (found == fields.end()) {
    throw std::invalid_argument(fmt::format("no field carries the family \"{}\"", family));
  }
  return static_cast<int>(found - fields.begin());
}

class EquationsInW final : public LinearizedEquations {
 public:
  EquationsInW(const LinearizedEquations& own, const PrincipalNumber& number)
      : own_(&own), number_(&number) {}

  [[nodiscard]] const std::vector<std::string>& names() const override { return own_->names(); }
  [[nodiscard]] std::vector<int> spin_weights() const override { return own_->spin_weights(); }
  [[nodiscard]] const std::vector<Term>& terms() const override { return own_->terms(); }
  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    own_->coefficients(grid, values);
  }
  [[nodiscard]] Complex frequency_factor(int t, Complex w) const override {
    return own_->frequency_factor(t, number_->omega(w));
  }

 private:
  const LinearizedEquations* own_;
  const PrincipalNumber* number_;
};

class BoundHole final : public BlackHole, AsymptoticFactors, OwnScales, Observables {
 public:
  BoundHole(std::unique_ptr<BlackHole> own, const FieldSet& field_set, BoundSetting setting)
      : own_(std::move(own)), field_set_(&field_set), setting_(std::move(setting)) {}

  [[nodiscard]] const PrincipalNumber& number() const { return waves().number; }

  [[nodiscard]] const BackgroundMetric& background() const override { return own_->background(); }
  [[nodiscard]] const LinearizedEquations& equations() const override { return waves().equations; }
  [[nodiscard]] const AsymptoticFactors& factors() const override { return *this; }

  [[nodiscard]] const void* capability(std::string_view wanted, int version) const override {
    if (asks_for<OwnScales>(wanted, version)) {
      return static_cast<const OwnScales*>(this);
    }
    if (asks_for<Observables>(wanted, version) && own_->find<Observables>() != nullptr) {
      return static_cast<const Observables*>(this);
    }
    return nullptr;
  }

 private:
  struct Waves {
    Waves(const BlackHole& hole, const FieldSet& field_set, const BoundSetting& setting)
        : fields(of_fields(hole, field_set, setting.label)),
          number(fields.at(first_field_of(field_set, setting.label.family)), setting),
          equations(hole.equations(), number),
          highest_power(number.wave().base_power.real()) {
      for (std::size_t k = 0; k < fields.size(); ++k) {
        const std::optional<MassiveWave>& wave = fields[k];
        if (wave && field_set.fields()[k].family == setting.label.family) {
          highest_power = std::max(highest_power, wave->base_power.real());
        }
      }
    }

    static std::vector<std::optional<MassiveWave>> of_fields(const BlackHole& hole,
                                                             const FieldSet& field_set,
                                                             const ModeLabel& label) {
      std::vector<std::optional<MassiveWave>> all(field_set.fields().size());
      for (int field = 0; field < std::ssize(all); ++field) {
        all[field] = massive_wave(hole.factors(), field, {0, label.m, label.family});
      }
      return all;
    }

    std::vector<std::optional<MassiveWave>> fields;
    PrincipalNumber number;
    EquationsInW equations;
    /// The largest p_0 among the fields of the family.
    double highest_power;
  };

  /// A hole that is not yet solved for is asked for its metric alone, and may have no waves.
  [[nodiscard]] const Waves& waves() const {
    const std::scoped_lock lock(mutex_);
    return waves_ ? *waves_ : waves_.emplace(*own_, *field_set_, setting_);
  }

  [[nodiscard]] const LinearizedEquations& observables() const override {
    const PrincipalNumber& own_number = number();
    const std::scoped_lock lock(mutex_);
    return observables_
               ? *observables_
               : observables_.emplace(own_->find<Observables>()->observables(), own_number);
  }

  [[nodiscard]] double spacing() const override { return 1; }

  /// No loop: at a nearly real frequency the unwanted solution at the horizon only oscillates.
  [[nodiscard]] Contour contour(double angle) const override {
    const double inner = background().horizon().clearance;
    const double w = setting_.principal;
    const double outer = std::max(least_reach, w / (2 * number().decay(w).real()));
    return {std::polar(std::sqrt(inner * outer), angle), 0, std::log(outer / inner)};
  }

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override {
    const Waves& known = waves();
    const Complex w = wave.omega;
    const Wave own_wave{known.number.omega(w), wave.m, wave.family};
    const std::optional<MassiveWave>& massive = known.fields.at(field);
    const double mass = known.number.wave().mass;
    if (!massive || std::abs(massive->mass - mass) > same_mass * mass || derivatives.empty()) {
      own_->factors().log_factor(field, own_wave, height, derivatives);
      return;
    }
    const Horizon horizon = background().horizon();
    const Complex q = known.number.decay(w);
    const Complex s = horizon_power(own_->factors(), field, own_wave);
    const double near_power = std::abs(wave.m) + (massive->base_power - known.highest_power).real();
    const Complex far_power = massive->power_at(own_wave.omega, q) - near_power;
    const Complex reach = w / (2.0 * q) + horizon.radius;
    std::ranges::fill(derivatives, 0);
    derivatives[0] =
        -q * height - far_power * std::log(reach) - near_power * std::log(horizon.radius);
    if (derivatives.size() > 1) {
      derivatives[1] = -q;
    }
    add_logarithm(s, height, derivatives);
    add_logarithm(-s, height + horizon.clearance, derivatives);
    add_logarithm(near_power, height + horizon.radius, derivatives);
    add_logarithm(far_power, height + reach, derivatives);
  }

  std::unique_ptr<BlackHole> own_;
  const FieldSet* field_set_;
  BoundSetting setting_;
  mutable std::mutex mutex_;
  mutable std::optional<Waves> waves_;
  mutable std::optional<EquationsInW> observables_;
};

class BoundModel final : public Model {
 public:
  BoundModel(std::shared_ptr<const Model> own, BoundSetting setting)
      : own_(std::move(own)), setting_(std::move(setting)) {}

  [[nodiscard]] const FieldSet& field_set() const override { return own_->field_set(); }
  [[nodiscard]] const void* capability(std::string_view name, int revision) const override {
    return own_->capability(name, revision);
  }
  [[nodiscard]] std::unique_ptr<BlackHole> black_hole(
      const ParameterValues& values, const BackgroundSolution* solution) const override {
    return std::make_unique<BoundHole>(own_->black_hole(values, solution), field_set(), setting_);
  }

 private:
  std::shared_ptr<const Model> own_;
  BoundSetting setting_;
};

}  // namespace

std::optional<MassiveWave> massive_wave_of(const Hole& hole, const ModeLabel& label) {
  return massive_wave(hole.black_hole->factors(),
                      first_field_of(hole.model->field_set(), label.family),
                      {0, label.m, label.family});
}

PrincipalNumber::PrincipalNumber(const std::optional<MassiveWave>& wave,
                                 const BoundSetting& setting)
    : wave_(wave.value_or(MassiveWave())), side_(setting.side) {
  if (!wave) {
    throw std::domain_error(
        fmt::format("the family \"{}\" has no mass here, so it has no bound states; give the field "
                    "a mass, or ask for another kind",
                    setting.label.family));
  }
  attraction_ = wave_.attraction(side_);
  if (!(attraction_ > 0)) {
    throw std::domain_error(
        "far away the hole repels the field more than it attracts it, so there is no series of "
        "bound states");
  }
}

Complex PrincipalNumber::slope(Complex w) const {
  const Complex q = decay(w) / wave_.slowness;
  return q * q / (w * (omega(w) - wave_.centre));
}

std::unique_ptr<Model> BoundTheory::model(const ParameterValues& example) const {
  return std::make_unique<BoundModel>(theory_->model(example), setting_);
}

Hole as_bound(Hole hole, const BoundSetting& setting) {
  auto model = std::make_shared<BoundModel>(hole.model, setting);
  hole.black_hole = model->black_hole(hole.values, hole.background.get());
  hole.model = std::move(model);
  return hole;
}

const PrincipalNumber& principal_number(const Hole& hole) {
  return dynamic_cast<const BoundHole&>(*hole.black_hole).number();
}

}  // namespace carillon
