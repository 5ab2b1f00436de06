#include "soundness/factor_faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "bases/radial_basis.hpp"
#include "bound/bound_theory.hpp"
#include "carillon/interface/cosmological_horizon.hpp"

namespace carillon::check {
namespace {

struct Boundary {
  const char* place;
  const char* right_wave;
  const char* wrong_wave;
  const char* power_key;
  const char* cure;
  Stretch stretch;
  std::vector<int> Sector::*extra_powers;
  /// A height at which a factor is its leading behaviour alone.
  double height;
  /// +1 if a wave that leaves through this boundary, and grows in time, grows with r.
  int sense;
};

constexpr Boundary horizon{.place = "the horizon",
                           .right_wave = "ingoing",
                           .wrong_wave = "outgoing",
                           .power_key = "horizon_power",
                           .cure =
                               "It should go as (r - r_H)^(-i (omega - m Omega_H) / (2 kappa)), "
                               "times a whole power, if the field is neutral and moves at the "
                               "speed of light",
                           .stretch = {0.9, 1},
                           .extra_powers = &Sector::extra_horizon_powers,
                           .height = 1e-7,
                           .sense = 1};

constexpr Boundary infinity{.place = "infinity",
                            .right_wave = "outgoing",
                            .wrong_wave = "ingoing",
                            .power_key = "infinity_power",
                            .cure =
                                "Its wave number or its power of r is wrong: has the field a "
                                "mass, or a charge, that the factor leaves out?",
                            .stretch = {-1, -0.5},
                            .extra_powers = &Sector::extra_infinity_powers,
                            .height = 1e7,
                            .sense = -1};

/// The most powers by which a factor is thought merely to fall short.
constexpr int spare_powers = 3;

/// A series in 1 / r holds only beyond every length of the hole, and a cosmological horizon is one.
Stretch stretch_at(const Boundary& boundary, const BlackHole& hole) {
  constexpr double well_beyond = 2;
  const auto* second = hole.find<CosmologicalHorizon>();
  if (second == nullptr || &boundary != &infinity) {
    return boundary.stretch;
  }
  const Complex z = RadialBasis({Specimen::scale()}).z_at(well_beyond * second->outer_radius());
  return {boundary.stretch.lowest, std::min(boundary.stretch.highest, z.real())};
}

class Examination {
 public:
  Examination(const Specimen& specimen, const Boundary& boundary, const Family& family,
              const SolverOptions& options)
      : specimen_(&specimen), boundary_(&boundary) {
    const int l = std::max(2, family.lowest_l);
    patch_ = {stretch_at(boundary, specimen.hole()), sector_of(specimen, {l, l, 0, family.name})};
    patch_.sector.extra_horizon_powers = options.extra_horizon_powers;
    patch_.sector.extra_infinity_powers = options.extra_infinity_powers;
  }

  [[nodiscard]] Fit fit() const { return fit_patch(*specimen_, patch_); }

  /// The wave that enters through the boundary fits the equations too, so no fit can tell.
  [[nodiscard]] std::vector<std::string> reversed_fields() const {
    return names_if([&](int field) {
      const Complex change =
          exponent(field, trial_frequency + Complex(0, 0.1)) - exponent(field, trial_frequency);
      return boundary_->sense * change.real() < 0;
    });
  }

  [[nodiscard]] std::string diagnosis() const {
    std::vector<std::string> wrong = odd_ones_out();
    if (wrong.empty()) {
      for (int spare = 1; spare <= spare_powers; ++spare) {
        if (fits_with(for_every_field(spare), {})) {
          return shortfall(spare);
        }
      }
      wrong =
          names_if([&](int k) { return specimen_->fields()[k].family == patch_.sector.family; });
    }
    return fmt::format("at {}, the factor of {} does not fit the equations. {}", boundary_->place,
                       listed(wrong), boundary_->cure);
  }

 private:
  [[nodiscard]] std::vector<int> for_every_field(int power) const {
    std::vector<int> powers(specimen_->fields().size(), power);
    return powers;
  }

  /// d log A / d log(r - r_H) at the boundary.
  [[nodiscard]] Complex exponent(int field, Complex omega) const {
    std::array<Complex, 2> log_factor{};
    log_prefactor(specimen_->hole(), patch_.sector, field, omega, boundary_->height, log_factor);
    return boundary_->height * log_factor[1];
  }

  template <class Predicate>
  [[nodiscard]] std::vector<std::string> names_if(const Predicate& chosen) const {
    std::vector<std::string> names;
    for (int field = 0; field < std::ssize(specimen_->fields()); ++field) {
      if (std::ranges::count(patch_.sector.fields, field) > 0 && chosen(field)) {
        names.push_back(specimen_->fields()[field].name);
      }
    }
    return names;
  }

  [[nodiscard]] bool fits_with(const std::vector<int>& powers,
                               const std::vector<int>& factor_of) const {
    Patch trial = patch_;
    trial.sector.*boundary_->extra_powers = powers;
    trial.factor_of = factor_of;
    return fit_patch(*specimen_, trial).holds;
  }

  /// Takes from each field as many of the extra powers as it can do without.
  [[nodiscard]] std::string shortfall(int spare) const {
    std::vector<int> powers = for_every_field(spare);
    std::vector<std::string> cures;
    for (const int field : patch_.sector.fields) {
      powers[field] = 0;
      while (powers[field] < spare && !fits_with(powers, {})) {
        ++powers[field];
      }
      if (powers[field] > 0) {
        cures.push_back(fmt::format("{} by {}", specimen_->fields()[field].name, powers[field]));
      }
    }
    return fmt::format("at {}, the solution outgrows its factor: raise the {} of {}",
                       boundary_->place, boundary_->power_key, listed(cures));
  }

  /// Whether two factors differ by a whole power only.
  [[nodiscard]] bool alike(int first, int second) const {
    const Complex gap = exponent(first, trial_frequency) - exponent(second, trial_frequency);
    return std::abs(gap - std::round(gap.real())) < 1e-4;
  }

  /// If one field's factor would serve all, those unlike it are wrong.
  [[nodiscard]] std::vector<std::string> odd_ones_out() const {
    const std::vector<int> spare = for_every_field(2);
    std::vector<int> tried;
    for (const int donor : patch_.sector.fields) {
      if (std::ranges::any_of(tried, [&](int other) { return alike(donor, other); })) {
        continue;
      }
      tried.push_back(donor);
      std::vector<int> factor_of(spare.size());
      for (const int field : patch_.sector.fields) {
        factor_of[field] = alike(field, donor) ? field : donor;
      }
      std::vector<std::string> unlike = names_if([&](int field) { return !alike(field, donor); });
      if (!unlike.empty() && fits_with(spare, factor_of)) {
        return unlike;
      }
    }
    return {};
  }

  const Specimen* specimen_;
  const Boundary* boundary_;
  Patch patch_{};
};

/// A massless family takes the factor of a massive one that it is coupled to. Its own wave decays
/// faster along the contour, which does no harm, though no series in 1 / r fits it.
std::optional<Fit> fit_of_lender(const Specimen& specimen, const Family& family,
                                 const SolverOptions& options) {
  const ModeLabel label{0, 0, 0, family.name};
  if (!massive_wave_of(specimen.whole(), label)) {
    return std::nullopt;
  }
  const std::vector<int> coupled = sector_of(specimen, label).fields;
  for (const Family& other : specimen.theory().description().families) {
    const auto carries = [&](int field) { return specimen.fields()[field].family == other.name; };
    if (other.name != family.name && std::ranges::any_of(coupled, carries)) {
      if (const Fit fit = Examination(specimen, infinity, other, options).fit(); fit.holds) {
        return fit;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_within_reach(const Specimen& specimen, End end) {
  constexpr double furthest = 1e5;
  const auto* second = specimen.hole().find<CosmologicalHorizon>();
  return end == End::horizon || second == nullptr || second->outer_radius() < furthest;
}

FactorFinding examine_factors(const Specimen& specimen, End end, const Family& family,
                              const SolverOptions& options) {
  const Boundary& boundary = end == End::horizon ? horizon : infinity;
  const Examination examination(specimen, boundary, family, options);
  if (const std::vector<std::string> reversed = examination.reversed_fields(); !reversed.empty()) {
    return {fmt::format("at {}, the factor of {} is an {} wave for exp(-i omega t), and must be {}",
                        boundary.place, listed(reversed), boundary.wrong_wave, boundary.right_wave),
            {.misfit = 1}};
  }
  const Fit fit = examination.fit();
  if (fit.holds) {
    return {"", fit};
  }
  if (const std::optional<Fit> lent =
          end == End::infinity ? fit_of_lender(specimen, family, options) : std::nullopt) {
    return {"", *lent};
  }
  return {examination.diagnosis(), fit};
}

}  // namespace carillon::check
