// The fields converge more slowly than omega does, so the resolution that met the tolerance is only
// the first of a rising sequence; a loose goal starts lower. At each, the coefficients are found
// again on the mode's own contour and carried to the real axis. The change between two resolutions
// is the error.
#include "carillon/fields/eigenfunction.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>

#include "bound/bound_theory.hpp"
#include "continuation/error_model.hpp"
#include "continuation/mode_problem.hpp"
#include "discrete/contour_series.hpp"
#include "fields/real_axis.hpp"
#include "fields/sampler.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

/// The error aimed at, over the tolerance on omega.
constexpr double allowance = 100;
/// Beyond this, two resolutions agree too little for their difference to be an error.
constexpr double worst_error = 1e-2;
/// A solve of this size takes some ten seconds.
constexpr int most_unknowns = 4500;
constexpr int most_refinements = 7;
constexpr double unit_height = 1;
/// The loop along the real axis. It need only keep the points away from the horizon, where
/// rounding is worst; a thick one would stray where the series converge slowly.
constexpr double real_loop_thickness = 0.2;

Resolution finer_than(Resolution resolution) {
  return {resolution.radial_degree + 2 + resolution.radial_degree / 12,
          resolution.angular_width + 2 + resolution.angular_width / 6};
}

/// The largest value of any multipole of any field, from the horizon to infinity.
double largest_value(const ContourSeries& expansion) {
  constexpr int points = 40;
  double largest = 0;
  const RadialBasis basis(expansion.contour);
  for (const Complex z : basis.points(points)) {
    for (const RadialSeries& series : expansion.series) {
      largest = std::max(largest, std::abs(basis.sum(series.coefficients, basis.height_at(z))));
    }
  }
  return largest;
}

double relative_change(const ContourSeries& fine, const ContourSeries& coarse) {
  ContourSeries difference = fine;
  accumulate(difference, -1, coarse);
  return largest_value(difference) / largest_value(fine);
}

/// The least resolution that holds every coefficient above `size`, relative to the largest.
Resolution resolution_above(const Expansion& expansion, int l, double size) {
  double largest = 0;
  for (const RadialSeries& series : expansion.series) {
    for (const Complex coefficient : series.coefficients) {
      largest = std::max(largest, std::abs(coefficient));
    }
  }
  Resolution resolution{1, 0};
  for (const RadialSeries& series : expansion.series) {
    for (int n = 0; n < std::ssize(series.coefficients); ++n) {
      if (std::abs(series.coefficients[n]) > size * largest) {
        resolution = finer_of(resolution, {n, std::abs(series.l - l)});
      }
    }
  }
  return resolution;
}

class Reconstructor {
 public:
  Reconstructor(const Theory& theory, const ModeSetting& setting, const ParameterValues& point,
                const ModeResult& mode, double hole_accuracy)
      : problem_(setting.problem),
        find_contour_hole_([&theory, &point, setting, hole_accuracy] {
          return setting.hole(theory, point, hole_accuracy);
        }),
        contour_(setting.contour),
        omega_(mode.omega),
        known_(as_series(mode.expansion)),
        is_interpolated_(mode.interpolated),
        own_resolution_(setting.resolution),
        real_hole_(hole_on_contour(theory, point, {0, real_loop_thickness}, hole_accuracy)),
        sector_(problem_.sector(real_hole_)) {}

  [[nodiscard]] const Hole& hole() const { return real_hole_; }
  [[nodiscard]] const Sector& sector() const { return sector_; }
  [[nodiscard]] Resolution own_resolution() const { return own_resolution_; }

  [[nodiscard]] bool can_afford(Resolution resolution) const {
    return mode_layout(field_set(), sector_, on_real_axis(resolution)).size() <= most_unknowns;
  }

  [[nodiscard]] ContourSeries at(Resolution resolution) {
    if (is_interpolated_ || resolution.radial_degree > own_resolution_.radial_degree ||
        resolution.angular_width > own_resolution_.angular_width) {
      known_ = on_contour(resolution);
    }
    const auto* own = real_hole_.black_hole->find<OwnScales>();
    const Contour real_axis = own != nullptr ? own->contour(0) : real_hole_.contour();
    return normalised(carry_to_real_axis(system(real_hole_, on_real_axis(resolution), real_axis),
                                         omega_, known_));
  }

 private:
  [[nodiscard]] const FieldSet& field_set() const { return real_hole_.model->field_set(); }

  [[nodiscard]] ModeSystem system(const Hole& hole, Resolution resolution,
                                  const Contour& contour) const {
    Sector sector = sector_;
    sector.for_fields = true;
    return {field_set(), *hole.black_hole, std::move(sector), resolution, contour, omega_};
  }

  [[nodiscard]] ContourSeries on_contour(Resolution resolution) {
    if (!contour_hole_) {
      contour_hole_ = find_contour_hole_();
    }
    return refit_on_contour(system(*contour_hole_, resolution, contour_), omega_, known_);
  }

  /// Series converge more slowly there.
  [[nodiscard]] static Resolution on_real_axis(Resolution resolution) {
    resolution.radial_degree += resolution.radial_degree / 6;
    return resolution;
  }

  [[nodiscard]] ContourSeries normalised(const ContourSeries& expansion) const {
    const auto leading = std::ranges::find_if(expansion.series, [&](const RadialSeries& series) {
      return series.l == sector_.l && series.coefficients.size() > 1 &&
             field_set().fields()[series.field].family == sector_.family;
    });
    if (leading == expansion.series.end()) {
      throw std::invalid_argument("the mode's expansion is not of this label");
    }
    Complex logarithm;
    log_prefactor(*real_hole_.black_hole, sector_, leading->field, omega_, unit_height,
                  {&logarithm, 1});
    const Complex unit = std::exp(logarithm) *
                         RadialBasis(expansion.contour).sum(leading->coefficients, unit_height);
    ContourSeries result{expansion.contour, {}};
    accumulate(result, 1.0 / unit, expansion);
    return result;
  }

  ModeProblem problem_;
  std::function<Hole()> find_contour_hole_;
  Contour contour_;
  Complex omega_;
  /// The finest expansion so far on the mode's own contour.
  ContourSeries known_;
  /// Its expansion is then a start, and no solution.
  bool is_interpolated_;
  Resolution own_resolution_;
  Hole real_hole_;
  /// Solved for only when it is needed, which a loose goal avoids.
  std::optional<Hole> contour_hole_;
  Sector sector_;
};

/// A row in the terms in which it was solved: a bound state has its own theory, and w for omega.
struct AsSolved {
  AsSolved(const Theory& plugin, const ModeLabel& label, const ParameterValues& point,
           ModeResult row)
      : mode(std::move(row)) {
    if (label.kind == ModeKind::bound && mode.status != Status::failed) {
      const Hole hole = hole_on_contour(plugin, point, {}, mode.error);
      const PrincipalNumber number(massive_wave_of(hole, label), {label});
      mode.omega = number.of(mode.omega);
      mode.error /= std::abs(number.slope(mode.omega));
      bound.emplace(plugin, BoundSetting{label, 1, mode.omega.real()});
    }
  }

  ModeResult mode;
  std::optional<BoundTheory> bound;
};

}  // namespace

struct Eigenfunction::State {
  Hole hole;
  RealMode mode;
  double error = std::numeric_limits<double>::infinity();
};

Eigenfunction::Eigenfunction(const Theory& plugin, const ModeLabel& label,
                             const ParameterValues& point, const ModeResult& row,
                             const SolverOptions& options, std::optional<double> accuracy) {
  const double aim = accuracy.value_or(allowance * options.tolerance);
  if (!(aim > 0)) {
    throw std::invalid_argument("the accuracy of the fields must be positive");
  }
  const AsSolved solved(plugin, label, point, row);
  const Theory& theory = solved.bound ? *solved.bound : plugin;
  const ModeResult& mode = solved.mode;
  Reconstructor reconstructor(theory, {theory, label, point, options, mode}, point, mode,
                              aim / allowance);
  auto state = std::make_unique<State>();
  state->hole = reconstructor.hole();
  state->mode = {reconstructor.sector(), mode.omega, mode.error, {}, {}};

  Resolution resolution = reconstructor.own_resolution();
  if (accuracy) {
    const Resolution enough = resolution_above(mode.expansion, label.l, aim / 10);
    resolution = {std::min(resolution.radial_degree, enough.radial_degree), enough.angular_width};
  }
  // With no room above the mode's own resolution, that is compared with a coarser one.
  if (!reconstructor.can_afford(finer_than(resolution))) {
    resolution = {std::max(1, resolution.radial_degree * 11 / 13 - 2),
                  std::max(0, resolution.angular_width * 6 / 7 - 2)};
  }
  const double goal = std::max(aim, allowance * mode.error);
  ContourSeries coarse = reconstructor.at(resolution);
  for (int count = 0; count < most_refinements; ++count) {
    resolution = finer_than(resolution);
    ContourSeries fine = reconstructor.at(resolution);
    const double change = relative_change(fine, coarse);
    const bool helped = change < state->error / 2;
    // The change is the error of the coarser of the two, and the finer is better by the last gain.
    // A caller who names an accuracy wants speed, and is content with that forecast.
    const double forecast = count == 0 ? change : change * change / state->error;
    if (change < state->error) {
      state->error = change;
      state->mode.fine = fine;
      state->mode.coarse = std::move(coarse);
    }
    const bool finished =
        state->error < worst_error && ((accuracy ? forecast : change) <= goal || !helped);
    if (finished || !reconstructor.can_afford(finer_than(resolution))) {
      break;
    }
    coarse = std::move(fine);
  }
  if (!(state->error < worst_error)) {
    throw std::runtime_error("the fields on the real axis do not settle as the resolution grows");
  }
  state->error += mode.error;
  state_ = std::move(state);
}

Eigenfunction::~Eigenfunction() = default;

double Eigenfunction::horizon_radius() const { return state_->hole.horizon().radius; }

double Eigenfunction::error() const { return state_->error; }

Reconstruction Eigenfunction::sample(const FieldRequest& points) const {
  return sample_mode(state_->hole.model->field_set(), *state_->hole.black_hole, state_->mode,
                     points);
}

}  // namespace carillon
