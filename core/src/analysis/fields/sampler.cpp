#include "fields/sampler.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <tuple>

#include "algebra/stopping.hpp"
#include "background/unbounded.hpp"
#include "discrete/contour_series.hpp"
#include "fields/horizon_series.hpp"
#include "fields/latitudes.hpp"

namespace carillon {
namespace {

using Values = std::vector<Complex>;

bool is_finite(Complex value) { return std::isfinite(value.real()) && std::isfinite(value.imag()); }

/// The derivatives of A_k(r) u_k(r, chi) on a grid, each worked out once.
class FieldDerivatives {
 public:
  FieldDerivatives(const BlackHole& hole, const RealMode& mode, const ContourSeries& expansion,
                   const Grid& grid)
      : hole_(hole), mode_(mode), expansion_(expansion), grid_(grid) {}

  const Values& of(int field, int radial, int angular) {
    const auto [entry, is_new] = known_.try_emplace({field, radial, angular}, grid_.size());
    // A field outside the sector vanishes, and its factor may not even be defined for this wave.
    if (is_new && std::ranges::count(mode_.sector.fields, field) > 0) {
      std::vector<Values> factors(grid_.height.size(), Values(radial + 1));
      for (std::size_t i = 0; i < factors.size(); ++i) {
        log_prefactor(hole_, mode_.sector, field, mode_.omega, grid_.height[i], factors[i]);
        exponentiate(factors[i]);
      }
      Values smooth(grid_.size());
      for (int k = 0; k <= radial; ++k) {
        sample(expansion_, mode_.sector.m, field, {.r = k, .chi = angular}, grid_, smooth);
        const double weight = binomial(radial, k);
        for (std::size_t j = 0; j < smooth.size(); ++j) {
          entry->second[j] += weight * factors[j / grid_.chi.size()][radial - k] * smooth[j];
        }
      }
    }
    return entry->second;
  }

 private:
  const BlackHole& hole_;
  const RealMode& mode_;
  const ContourSeries& expansion_;
  Grid grid_;
  std::map<std::tuple<int, int, int>, Values> known_;
};

class Sampler {
 public:
  Sampler(const FieldSet& field_set, const BlackHole& hole, const RealMode& mode,
          const std::vector<double>& chi)
      : hole_(hole),
        mode_(mode),
        latitudes_(chi, std::ranges::max(mode.fine.series, {}, &RadialSeries::l).l) {
    if (const auto* offered = hole.find<Observables>()) {
      observables_ = &offered->observables();
      names_ = observables_->names();
    }
    const std::vector<Field>& fields = field_set.fields();
    for (int k = 0; k < std::ssize(fields); ++k) {
      if (std::ranges::count(names_, fields[k].name) == 0) {
        names_.push_back(fields[k].name);
        unknowns_.push_back(k);
      }
    }
    expand_at_horizon();
  }

  /// Every field, with no value yet.
  [[nodiscard]] std::vector<SampledField> blank(std::size_t radii, std::size_t latitudes) const {
    std::vector<SampledField> fields;
    for (std::size_t k = 0; k < names_.size(); ++k) {
      fields.push_back({names_[k], k + unknowns_.size() < names_.size(),
                        Values(radii * latitudes, {NAN, NAN}), std::vector<double>(radii, NAN)});
    }
    return fields;
  }

  /// Radius indices[i] of the result is at heights[i].
  void fill(std::span<const std::size_t> indices, std::span<const Complex> heights,
            Reconstruction& result) const {
    const Grid grid{heights, latitudes_.nodes()};
    const Values coefficients = coefficients_on(grid);
    const std::vector<Values> fine = along(grid, mode_.fine, coefficients);
    const std::vector<Values> coarse = along(grid, mode_.coarse, coefficients);
    const std::size_t nodes = grid.chi.size();
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const double height = heights[i].real();
      const double drift = phase_drift(height);
      for (std::size_t k = 0; k < names_.size(); ++k) {
        const std::span values(&result.fields[k].values[indices[i] * result.chi.size()],
                               result.chi.size());
        double& error = result.fields[k].errors[indices[i]];
        error =
            collect({&fine[k][i * nodes], nodes}, {&coarse[k][i * nodes], nodes}, drift, values);
        if (k < near_horizon_.size() && near_horizon_[k] && height < reach()) {
          improve_near_horizon(*near_horizon_[k], height, drift, values, error);
        }
      }
    }
  }

 private:
  /// Half of the way to the singularity that the contour allows for.
  [[nodiscard]] double reach() const {
    const Contour& contour = mode_.fine.contour;
    return std::min(hole_.background().horizon().clearance,
                    std::abs(contour.scale * std::exp(-contour.stretch / 2.0))) /
           2;
  }

  /// Of the leading field's asymptotic factor, with omega moved by `offset`.
  [[nodiscard]] Complex log_factor(Complex height, double offset = 0) const {
    Complex value;
    log_prefactor(hole_, mode_.sector, mode_.sector.fields.front(), mode_.omega + offset, height,
                  {&value, 1});
    return value;
  }

  [[nodiscard]] Values coefficients_on(const Grid& grid) const {
    Values coefficients;
    if (observables_ != nullptr) {
      coefficients.resize(observables_->terms().size() * grid.size());
      observables_->coefficients(grid, coefficients);
    }
    return coefficients;
  }

  void expand_at_horizon() {
    const Values heights = HorizonSeries::heights(reach());
    const Grid grid{heights, latitudes_.nodes()};
    const Values coefficients = coefficients_on(grid);
    std::vector<std::vector<double>> terms;
    const std::vector<Values> fine = along(grid, mode_.fine, coefficients, &terms);
    const std::vector<Values> coarse = along(grid, mode_.coarse, coefficients);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      HorizonSamples samples{fine[k], coarse[k], terms[k]};
      for (std::size_t i = 0; i < heights.size(); ++i) {
        const Complex inverse = std::exp(-log_factor(heights[i]));
        for (std::size_t at = i * grid.chi.size(); at < (i + 1) * grid.chi.size(); ++at) {
          samples.fine[at] *= inverse;
          samples.coarse[at] *= inverse;
          samples.terms[at] *= std::abs(inverse);
        }
      }
      near_horizon_.push_back(HorizonSeries::of(reach(), samples));
    }
  }

  /// Takes the series' values if their error is the smaller.
  void improve_near_horizon(const HorizonSeries& series, double height, double drift,
                            std::span<Complex> values, double& error) const {
    Values fine(latitudes_.nodes().size());
    Values coarse(fine.size());
    Values better(values.size());
    const double rounding = series.evaluate(height, std::exp(log_factor(height)), fine, coarse);
    if (const double own = rounding + collect(fine, coarse, drift, better); own < error) {
      std::ranges::copy(better, values.begin());
      error = own;
    }
  }

  /// Sets the values at one radius, and returns their error.
  [[nodiscard]] double collect(std::span<const Complex> fine, std::span<const Complex> coarse,
                               double drift, std::span<Complex> values) const {
    Values rough(values.size());
    const double at_poles = latitudes_.collect(fine, values);
    latitudes_.collect(coarse, rough);
    double error = NAN;
    for (std::size_t j = 0; j < values.size(); ++j) {
      values[j] = is_finite(values[j]) ? values[j] : Complex(NAN, NAN);
      error = std::fmax(error, std::abs(values[j] - rough[j]) + drift * std::abs(values[j]));
    }
    return error + at_poles;
  }

  /// Every field. `terms`, if given, gets the sum of the sizes of each observable's terms.
  [[nodiscard]] std::vector<Values> along(const Grid& grid, const ContourSeries& expansion,
                                          const Values& coefficients,
                                          std::vector<std::vector<double>>* terms = nullptr) const {
    FieldDerivatives derivatives(hole_, mode_, expansion, grid);
    std::vector<Values> result(names_.size() - unknowns_.size(), Values(grid.size()));
    if (terms != nullptr) {
      terms->assign(result.size(), std::vector<double>(grid.size()));
    }
    for (std::size_t k = 0; k * grid.size() < coefficients.size(); ++k) {
      const auto& [observable, field, derivative] = observables_->terms()[k];
      Complex weight = observables_->frequency_factor(derivative.t, mode_.omega);
      for (int turn = 0; turn < derivative.phi; ++turn) {
        weight *= Complex(0, mode_.sector.m);
      }
      const Values& values = derivatives.of(field, derivative.r, derivative.chi);
      Values& sum = result.at(observable);
      for (std::size_t j = 0; j < grid.size(); ++j) {
        const Complex term = weight * coefficients[k * grid.size() + j] * values[j];
        sum[j] += term;
        if (terms != nullptr) {
          (*terms)[observable][j] += std::abs(term);
        }
      }
    }
    for (const int field : unknowns_) {
      result.push_back(derivatives.of(field, 0, 0));
    }
    return result;
  }

  /// The relative change of the asymptotic factor with the error of omega, which the two
  /// resolutions share. It grows with the distance from r_H + 1, where the mode is normalised.
  [[nodiscard]] double phase_drift(double height) const {
    constexpr double step = 1e-6;
    const Complex change =
        log_factor(height, step) - log_factor(height) - log_factor(1.0, step) + log_factor(1.0);
    return (1 + std::abs(change) / step) * mode_.omega_error;
  }

  const BlackHole& hole_;
  const RealMode& mode_;
  Latitudes latitudes_;
  const LinearizedEquations* observables_ = nullptr;
  std::vector<std::string> names_;
  std::vector<int> unknowns_;
  /// One for each observable.
  std::vector<std::optional<HorizonSeries>> near_horizon_;
};

}  // namespace

const SampledField& Reconstruction::field(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &SampledField::name);
  if (found == fields.end()) {
    throw std::out_of_range("the mode has no field named " + std::string(name));
  }
  return *found;
}

Reconstruction sample_mode(const FieldSet& field_set, const BlackHole& hole, const RealMode& mode,
                           const FieldRequest& points) {
  if (points.chi.empty() ||
      !std::ranges::all_of(points.r, [](double r) { return std::isfinite(r); }) ||
      !std::ranges::all_of(points.chi, [](double chi) { return std::abs(chi) <= 1; })) {
    throw std::invalid_argument("fields need finite radii, and one or more chi from -1 to 1");
  }
  const double horizon = hole.background().horizon().radius;
  const Sampler sampler(field_set, hole, mode, points.chi);
  Reconstruction result{points.r, points.chi, sampler.blank(points.r.size(), points.chi.size())};
  std::vector<std::size_t> outside;
  Values heights;
  for (std::size_t i = 0; i < points.r.size(); ++i) {
    const double height =
        unbounded_height(hole, points.from_horizon ? points.r[i] : points.r[i] - horizon);
    result.r[i] += points.from_horizon ? horizon : 0;
    if (height > 0) {
      outside.push_back(i);
      heights.emplace_back(height);
    }
  }
  // Radii in one block share the Legendre tables; the block bounds the memory of the coefficients.
  const std::size_t block = std::clamp<std::size_t>(2048 / points.chi.size(), 1, 32);
  tbb::parallel_for(std::size_t{0}, outside.size(), block, [&](std::size_t first) {
    heed_stop();
    const std::size_t count = std::min(block, outside.size() - first);
    sampler.fill({&outside[first], count}, {&heights[first], count}, result);
  });
  return result;
}

}  // namespace carillon
