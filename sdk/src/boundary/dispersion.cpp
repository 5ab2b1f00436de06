#include "boundary/dispersion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace carillon::sdk {
namespace {

constexpr double latitude = 0.43;
/// A wave of no special kind, at which exponents are compared.
constexpr Complex trial_omega(0.71, -0.13);
constexpr int trial_m = 1;
/// Ten times the rounding of an exponent at each end.
constexpr double near_tolerance = 1e-10;
constexpr double far_tolerance = 1e-7;
/// A coarse solution for a hole breaks the field equations, and their limits, by less than this.
constexpr double coarse_tolerance = 1e-2;

struct OwnEquation {
  int field = 0;
  int equation = 0;
  /// The derivatives along chi with which the field enters: 0 for a scalar, 1 for an axial vector.
  int angular = 0;
  /// The term with d_r^2.
  std::size_t leading = 0;
  WaveEquation limits{};
};

/// How far `gap` is from a whole number: any, or only one that is not negative.
double from_whole(Complex gap, bool any) {
  return std::abs(gap - (any ? std::round(gap.real()) : std::max(0.0, std::round(gap.real()))));
}

class Derivation {
 public:
  Derivation(const WaveSystem& system, const BoundaryProbe& probe, const Bindings& bindings)
      : system_(&system),
        terms_(&system.equations.terms),
        probe_(&probe),
        bindings_(&bindings),
        sector_(system.fields.size()) {
    std::iota(sector_.begin(), sector_.end(), 0);
    std::map<int, int> first_field;
    for (const Term& term : *terms_) {
      const int other = first_field.try_emplace(term.equation, term.field).first->second;
      const auto [kept, merged] = std::pair(sector_[other], sector_[term.field]);
      std::ranges::replace(sector_, merged, kept);
    }
  }

  Dispersions derive() {
    const int count = static_cast<int>(sector_.size());
    std::vector<Dispersion> waves(count);
    for (int field = 0; field < count; ++field) {
      waves[field].mass_squared = std::pow(system_->declared_masses[field], 2);
      if (!carries_family_alone(field)) {
        continue;
      }
      if (std::optional<OwnEquation> own = own_equation(field)) {
        own_.push_back(std::move(*own));
      } else if (waves[field].mass_squared == 0) {
        require_massless(field);
      }
    }
    for (const OwnEquation& own : own_) {
      if (!mixes_at_infinity(own)) {
        waves[own.field] = dispersion_of(own);
      }
    }
    // Coupled fields carry each other's waves. Far out on the contour the heaviest decays slowest,
    // so it sets the factor of every family of its sector.
    Dispersions result;
    for (int field = 0; field < count; ++field) {
      Dispersion& family = result.try_emplace(spec(field).field.family, waves[field]).first->second;
      for (int other = 0; other < count; ++other) {
        if (sector_[other] == sector_[field]) {
          family.mass_squared = std::max(family.mass_squared, waves[other].mass_squared);
        }
      }
    }
    return result;
  }

 private:
  [[nodiscard]] const FieldSpec& spec(int field) const { return system_->fields[field]; }

  [[noreturn]] void refuse(int field, const std::string& cause) const {
    throw Unsupported("the field " + spec(field).field.name + " " + cause, spec(field).field.name);
  }

  [[nodiscard]] bool carries_family_alone(int field) const {
    const std::string& family = spec(field).field.family;
    return !family.empty() && std::ranges::count_if(system_->fields, [&](const FieldSpec& other) {
                                return other.field.family == family;
                              }) == 1;
  }

  [[nodiscard]] bool is_coupled(int field) const {
    return std::ranges::count(sector_, sector_[field]) > 1;
  }

  std::span<const Complex> coefficient(std::size_t term) {
    const std::vector<Complex>& heights = WaveEquation::heights();
    if (values_.empty()) {
      values_ = system_->equations.program.run(*bindings_, {heights, {&latitude, 1}});
    }
    return std::span(values_).subspan(term * heights.size(), heights.size());
  }

  /// The size far away of a term, on a field that is as large as its FieldSpec allows.
  double far_size(std::size_t term) {
    const double radius = WaveEquation::heights().back().real();
    return std::abs(coefficient(term).back()) *
           std::pow(radius, spec((*terms_)[term].field).infinity_power);
  }

  /// Empty if the equation holds more than two derivatives of the field along t and r.
  std::optional<WaveEquation> action_on(const OwnEquation& own, int field) {
    WaveEquation limits;
    for (std::size_t k = 0; k < terms_->size(); ++k) {
      const auto& [equation, acted_on, d] = (*terms_)[k];
      if (equation == own.equation && acted_on == field && d.t + d.r > 2) {
        return std::nullopt;
      }
      if (equation == own.equation && acted_on == field && d.chi == own.angular) {
        limits.add(d, coefficient(k), coefficient(own.leading));
      }
    }
    return limits;
  }

  /// The equation in which, far away, the field's second derivatives outweigh any other's.
  std::optional<OwnEquation> own_equation(int field) {
    std::optional<OwnEquation> best;
    constexpr double least_share = 0.1;
    double best_share = least_share;
    for (std::size_t k = 0; k < terms_->size(); ++k) {
      const Term& term = (*terms_)[k];
      const int weight = system_->equations.spin_weights[term.equation];
      if (term.field != field || weight > 1 || term.derivative != Derivative{0, 2, weight, 0}) {
        continue;
      }
      double largest = 0;
      bool has_time = false;
      for (std::size_t j = 0; j < terms_->size(); ++j) {
        const Term& other = (*terms_)[j];
        if (other.equation == term.equation && other.derivative.t + other.derivative.r >= 2) {
          largest = std::max(largest, far_size(j));
          has_time = has_time || (other.field == field && other.derivative.t == 2);
        }
      }
      OwnEquation own{field, term.equation, weight, k};
      const std::optional<WaveEquation> limits = action_on(own, field);
      if (has_time && limits && far_size(k) > best_share * largest) {
        best_share = far_size(k) / largest;
        own.limits = *limits;
        best = std::move(own);
      }
    }
    return best;
  }

  /// Whether two coefficients have a ratio that settles far away, which rounding does not.
  bool keeps_pace(std::size_t first, std::size_t second) {
    const std::span<const Complex> a = coefficient(first).last(2);
    const std::span<const Complex> b = coefficient(second).last(2);
    return std::abs(a[1] * b[0] - a[0] * b[1]) < std::abs(a[1] * b[0]) / 2;
  }

  /// With no wave equation to read a mass from, there must be none: no term without derivatives
  /// may hold its own at infinity.
  void require_massless(int field) {
    for (std::size_t k = 0; k < terms_->size(); ++k) {
      const Term& term = (*terms_)[k];
      if (term.field != field || term.derivative.order() > 0) {
        continue;
      }
      const std::span<const Complex> far = coefficient(k).last(2);
      for (std::size_t j = 0; j < terms_->size() && std::abs(far[1]) > std::abs(far[0]) / 2; ++j) {
        const Term& other = (*terms_)[j];
        if (other.equation == term.equation && other.field == field &&
            other.derivative == Derivative{2, 0, 0, 0} &&
            far_size(k) > near_tolerance * far_size(j) && keeps_pace(k, j)) {
          refuse(field,
                 "has a mass, but no wave equation of its own to give its wave number: at infinity "
                 "it mixes with the metric, or has more than two derivatives. Write the theory in "
                 "the Einstein frame");
        }
      }
    }
  }

  /// Whether the wave that the field's equation gives is spoilt by another field's. An author who
  /// declares a mass for such a sector has found its true one.
  bool mixes_at_infinity(const OwnEquation& own) {
    const FarWave wave = own.limits.outgoing(trial_omega, trial_m);
    const auto felt = [&](const OwnEquation& in, int field) {
      const std::optional<WaveEquation> limits = action_on(in, field);
      return limits &&
             limits->remainder(wave, trial_omega, trial_m) > tolerance(own, far_tolerance);
    };
    for (const OwnEquation& other : own_) {
      if (other.field == own.field || other.angular != own.angular || !felt(own, other.field) ||
          !felt(other, own.field)) {
        continue;
      }
      if (system_->declared_masses[own.field] == 0 && system_->declared_masses[other.field] == 0) {
        refuse(own.field,
               "mixes with " + spec(other.field).field.name +
                   " at infinity. Write the theory in fields of definite mass and charge");
      }
      return true;
    }
    return false;
  }

  [[nodiscard]] double tolerance(const OwnEquation& own, double rounding) const {
    return bindings_->solution != nullptr && is_coupled(own.field) ? coarse_tolerance : rounding;
  }

  Dispersion dispersion_of(const OwnEquation& own) {
    if (!own.limits.carries_waves()) {
      refuse(own.field,
             "has no outgoing waves: its equation does not become a wave equation at infinity");
    }
    const double declared = std::pow(system_->declared_masses[own.field], 2);
    const double found = own.limits.mass_squared(trial_m);
    if (declared != 0 && std::abs(found - declared) > tolerance(own, far_tolerance)) {
      refuse(own.field, "is declared with the mass " + std::to_string(std::sqrt(declared)) +
                            ", but its equation gives the square of the mass as " +
                            std::to_string(found) + "; correct the mass, or leave it out");
    }
    const FieldSpec& field = spec(own.field);
    const Dispersion usual{.mass_squared = declared != 0 ? declared : found};
    Dispersion derived{usual.mass_squared, own.limits, own.limits, field.horizon_power,
                       field.infinity_power};
    const Boundaries local = probe_->measure_at(*bindings_, latitude);
    const Exponents expected = usual.at(local, trial_omega, trial_m);
    const Exponents read = derived.at(local, trial_omega, trial_m);

    // A power that is too large does no harm. At the horizon a vector's components mix.
    const bool coupled = is_coupled(own.field);
    if (own.angular > 0 ||
        from_whole(-unit_i * (read.sigma - expected.sigma), coupled) <
            tolerance(own, near_tolerance * (coupled ? 1e3 : 1)) * (1 + std::abs(expected.sigma))) {
      derived.near.reset();
    }
    if (std::abs(read.k - expected.k) + from_whole(unit_i * (expected.nu - read.nu), coupled) <
        tolerance(own, far_tolerance * (coupled ? 10 : 1))) {
      derived.far.reset();
    }
    if (coupled && (derived.near || derived.far || derived.mass_squared < 0)) {
      refuse(own.field,
             std::string("does not behave at ") + (derived.near ? "the horizon" : "infinity") +
                 " as the fields that it couples to: it has another speed, a charge, an "
                 "imaginary mass or a long-range potential. One factor cannot serve both");
    }
    return derived;
  }

  const WaveSystem* system_;
  const std::vector<Term>* terms_;
  const BoundaryProbe* probe_;
  const Bindings* bindings_;
  /// Fields that equations link, directly or not, have the same entry.
  std::vector<int> sector_;
  std::vector<Complex> values_;
  std::vector<OwnEquation> own_;
};

}  // namespace

Exponents Dispersion::at(const Boundaries& boundaries, Complex omega, int m) const {
  const Horizon& horizon = boundaries.horizon;
  Exponents result{
      .sigma = near ? unit_i * (near->ingoing(omega, m) + static_cast<double>(horizon_power))
                    : (omega - m * horizon.angular_velocity) / (2 * horizon.surface_gravity)};
  const double tortoise = boundaries.mass + boundaries.stretch;
  if (far) {
    const FarWave wave = far->outgoing(omega, m);
    result.k = -unit_i * wave.lambda;
    result.nu = -unit_i * (wave.power - static_cast<double>(infinity_power));
  } else if (mass_squared == 0) {
    result.k = omega;
    result.nu = tortoise * omega;
  } else {
    result.k = omega * std::sqrt(1.0 - mass_squared / (omega * omega));
    result.nu = (tortoise * omega * omega - mass_squared * boundaries.stretch) / result.k;
  }
  return result;
}

Dispersions derive_dispersions(const WaveSystem& system, const BoundaryProbe& probe,
                               const Bindings& bindings) {
  return Derivation(system, probe, bindings).derive();
}

}  // namespace carillon::sdk
