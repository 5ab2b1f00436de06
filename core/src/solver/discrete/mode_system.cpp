#include "discrete/mode_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>

#include "carillon/interface/cosmological_horizon.hpp"
#include "discrete/harmonics.hpp"
#include "discrete/sampling.hpp"

namespace carillon {
namespace {

int power_for(const std::vector<int>& powers, int field) {
  return powers.empty() ? 0 : powers.at(powers.size() == 1 ? 0 : field);
}

// A multipole bears on omega by the square of its size, which falls far faster than coefficients
// do. The fields themselves need more of it.
int series_size(const Sector& sector, Resolution resolution, int l) {
  const double degrees_for_each_multipole = sector.for_fields ? 1.2 : 2.2;
  // The series of an overtone oscillates, and starts to converge only after so many degrees.
  constexpr int degrees_for_each_overtone = 2;
  const int full = resolution.radial_degree + 1;
  const int least = sector.for_fields
                        ? (full + 1) / 2
                        : (full + 2) / 3 + degrees_for_each_overtone * sector.overtone;
  const int beyond = sector.tapered ? std::max(0, std::abs(l - sector.l) - 1) : 0;
  return std::clamp(least, full - static_cast<int>(degrees_for_each_multipole * beyond), full);
}

/// The horizon's condition is the weaker one: the unwanted solution there is a power of r - r_H
/// that polynomials imitate well. More weight on it gains one or two digits in omega at high spin.
/// The very nearest points are played down again, because rounding there grows as (r - r_H)^-2.
double favour_horizon(Complex z) {
  // In 1 - z: where the weight stops growing, and where it starts to fall.
  constexpr double level_from = 0.01;
  constexpr double falling_from = 0.005;
  return std::abs(1.0 + z) / (level_from + std::abs(1.0 - z)) /
         (1 + std::norm(falling_from / (1.0 - z)));
}

/// A loop needs much less of that.
double favour_horizon_slightly(Complex z) { return 1 / std::sqrt(std::abs(1.0 - z)); }

/// A cosmological horizon lies at z = -1, where the unwanted solution goes as a power, just as at
/// the hole's. So a loop passes around it too, but keeps clear of r = infinity, at the height -r_c.
double overshoot_for(const BlackHole& hole, const Contour& contour) {
  // In units of r_c, and in Joukowski's w. Neither value is critical.
  constexpr double clear_by = 4;
  constexpr double most = 0.3;
  const auto* second = hole.find<CosmologicalHorizon>();
  if (second == nullptr || contour.thickness == 0) {
    return 0;
  }
  const double room = std::abs(1.0 + RadialBasis(contour).z_at(-clear_by * second->outer_radius()));
  return std::min(most, std::sqrt(2 * room));
}

std::shared_ptr<const Collocation> projected_collocation(const FieldSet& field_set,
                                                         const BlackHole& hole,
                                                         const Sector& sector,
                                                         Resolution resolution,
                                                         const Contour& contour) {
  auto collocation = std::make_shared<Collocation>(
      mode_layout(field_set, sector, resolution), contour, sector.m, sector.split,
      hole.equations().terms(), overshoot_for(hole, contour));
  project_on_harmonics(*collocation, hole, sector, resolution.angular_width);
  return collocation;
}

TermValues term_values(const LinearizedEquations& equations, const Collocation& collocation) {
  const auto evaluate = [&](const Grid& part, std::span<Complex> values) {
    equations.coefficients(part, values);
  };
  return {collocation, sample_in_parallel({collocation.heights, collocation.chi.nodes},
                                          collocation.terms.size(), evaluate)};
}

}  // namespace

Sector coupled_sector(const FieldSet& field_set, const LinearizedEquations& equations,
                      const ModeLabel& label, const SolverOptions& options) {
  Sector sector{label.l,
                label.m,
                label.family,
                {},
                options.parity_split && field_set.has_equatorial_parity(),
                options.extra_horizon_powers,
                options.extra_infinity_powers,
                !options.radial_degree};
  sector.is_bound = label.kind == ModeKind::bound;
  sector.overtone = label.n;
  const std::vector<Field>& fields = field_set.fields();
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (fields[k].family == label.family) {
      sector.fields.push_back(k);
    }
  }
  if (sector.fields.empty()) {
    throw std::invalid_argument(fmt::format("no field carries the family \"{}\"", label.family));
  }
  for (const std::vector<int>* powers :
       {&sector.extra_horizon_powers, &sector.extra_infinity_powers}) {
    if (powers->size() > 1 && powers->size() != fields.size()) {
      throw std::invalid_argument(fmt::format(
          "extra powers must be one number, or one for each of {} fields", fields.size()));
    }
  }
  // The list grows while it is read.
  for (std::size_t next = 0; next < sector.fields.size(); ++next) {
    std::set<int> touched;
    for (const Term& term : equations.terms()) {
      if (term.field < 0 || term.field >= std::ssize(fields)) {
        throw std::invalid_argument("a term of the equations acts on a field that is not declared");
      }
      if (term.field == sector.fields[next]) {
        touched.insert(term.equation);
      }
    }
    for (const Term& term : equations.terms()) {
      if (touched.contains(term.equation) && std::ranges::count(sector.fields, term.field) == 0) {
        sector.fields.push_back(term.field);
      }
    }
  }
  return sector;
}

Layout mode_layout(const FieldSet& field_set, const Sector& sector, Resolution resolution) {
  const std::vector<Field>& fields = sector.gauge.empty() ? field_set.fields() : sector.gauge;
  const Parity leading = fields.at(sector.fields.front()).parity;
  Layout layout;
  const auto add_series = [&](bool of_own_parity, bool of_other) {
    for (int l = std::max(std::abs(sector.m), sector.l - resolution.angular_width);
         l <= sector.l + resolution.angular_width; ++l) {
      for (int k = 0; k < std::ssize(fields); ++k) {
        const bool is_own = (fields[k].parity == leading) == ((l - sector.l) % 2 == 0);
        if (std::ranges::count(sector.fields, k) > 0 && l >= fields[k].lowest_multipole &&
            (is_own ? of_own_parity : of_other)) {
          layout.add(k, l,
                     l == fields[k].constant_multipole ? 1 : series_size(sector, resolution, l));
        }
      }
    }
  };
  add_series(true, !sector.split && !sector.by_parity);
  add_series(false, !sector.split && sector.by_parity);
  if (layout.size() > limits::unknowns) {
    throw std::length_error(fmt::format("this resolution has {} unknowns, and the limit is {}",
                                        layout.size(), limits::unknowns));
  }
  return layout;
}

void add_logarithm(Complex power, Complex base, std::span<Complex> derivatives) {
  if (power == 0.0) {
    return;
  }
  derivatives[0] += power * std::log(base);
  Complex term = power / base;
  for (std::size_t k = 1; k < derivatives.size(); ++k) {
    derivatives[k] += term;
    term *= -static_cast<double>(k) / base;
  }
}

void log_prefactor(const BlackHole& hole, const Sector& sector, int field, Complex omega,
                   Complex height, std::span<Complex> derivatives) {
  hole.factors().log_factor(field, {omega, sector.m, sector.family}, height, derivatives);
  const int at_horizon = power_for(sector.extra_horizon_powers, field);
  const int at_infinity = power_for(sector.extra_infinity_powers, field);
  if (at_horizon != 0 || at_infinity != 0) {
    add_logarithm(-at_horizon, height, derivatives);
    add_logarithm(at_horizon + at_infinity, height + hole.background().horizon().radius,
                  derivatives);
  }
}

// f^(n) = sum_k binomial(n - 1, k) f^(k) (log f)^(n - k).
void exponentiate(std::span<Complex> derivatives) {
  std::array<Complex, 2 * (highest_order + 1)> logarithm{};
  std::copy_n(derivatives.begin(), std::min(logarithm.size(), derivatives.size()),
              logarithm.begin());
  derivatives[0] = std::exp(logarithm[0]);
  for (int n = 1; n < std::ssize(derivatives); ++n) {
    derivatives[n] = 0;
    for (int k = 0; k < n; ++k) {
      derivatives[n] += binomial(n - 1, k) * derivatives[k] * logarithm.at(n - k);
    }
  }
}

ModeSystem::ModeSystem(const FieldSet& field_set, const BlackHole& hole, Sector sector,
                       Resolution resolution, const Contour& contour, Complex omega)
    : hole_(&hole),
      sector_(std::move(sector)),
      resolution_(resolution),
      collocation_(projected_collocation(field_set, hole, sector_, resolution, contour)),
      values_(term_values(hole.equations(), *collocation_)),
      chain_rule_(*collocation_) {
  scales_ = at(omega).balancing_scales(
      sector_.l, contour.thickness > 0 ? favour_horizon_slightly : favour_horizon);
}

// The distance to that horizon loses digits as the height grows, and the leading terms of a row
// then cancel by as much again.
double ModeSystem::outer_rounding() const {
  // r_c - r loses digits there, and enters squared. The factor is fitted to the true errors.
  constexpr double fitted = 5e-17;
  const auto* second = hole_->find<CosmologicalHorizon>();
  if (second == nullptr) {
    return 0;
  }
  const double gap = second->outer_radius() - hole_->background().horizon().radius;
  return fitted * std::norm(collocation_->heights.back() / gap);
}

ModeSystem ModeSystem::on(const BlackHole& hole) const {
  ModeSystem other = *this;
  other.hole_ = &hole;
  other.values_ = term_values(hole.equations(), *collocation_);
  return other;
}

void ModeSystem::rebalance(Complex omega, const Emphasis& emphasis) {
  scales_ = RowScales();
  scales_ = at(omega).balancing_scales(sector_.l, emphasis);
}

// Every row is divided by the factor of the leading field, so that no exponential is left.
GridOperator ModeSystem::at(Complex omega) const {
  const Collocation& c = *collocation_;
  RadialMixing mixing = chain_rule_;
  std::vector<Complex> derivatives(c.orders);
  for (int i = 0; i < c.radial_points(); ++i) {
    Complex common;
    for (const int field : sector_.fields) {
      if (field < std::ssize(c.series_of_field) || field == sector_.fields.front()) {
        log_prefactor(*hole_, sector_, field, omega, c.heights[i], derivatives);
        common = field == sector_.fields.front() ? derivatives[0] : common;
      }
      if (field < std::ssize(c.series_of_field)) {
        derivatives[0] -= common;
        exponentiate(derivatives);
        mixing.apply_prefactor(field, i, derivatives);
      }
    }
  }

  const LinearizedEquations& equations = hole_->equations();
  std::vector<Complex> weights;
  weights.reserve(c.terms.size());
  for (const Term& term : c.terms) {
    Complex weight = equations.frequency_factor(term.derivative.t, omega);
    for (int k = 0; k < term.derivative.phi; ++k) {
      weight *= Complex(0, sector_.m);
    }
    weights.push_back(weight);
  }
  return {collocation_, values_, weights, mixing, scales_};
}

}  // namespace carillon
