#include "fields/horizon_series.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/dense.hpp"

namespace carillon {
namespace {

/// The series is held at so many of Chebyshev's points. With a singularity two reaches away, they
/// converge to rounding. It is fitted to many more, which averages their rounding.
constexpr std::size_t nodes = 21;
constexpr std::size_t sampled = 96;
/// The power of the terms is measured between this share of the reach and half of it.
constexpr double probe = 1e-6;
/// It must be a multiple of 1/2, to this.
constexpr double power_slack = 0.01;

/// An order is zero if it is below this many times the change between the resolutions and the
/// noise. It must also be small against the rest, or the fields are merely inaccurate.
constexpr double changes_for_zero = 3;
constexpr double largest_share = 0.1;
/// So is an order below this share of the rest, which the rounding of the factor's exponent leaves.
constexpr double rounding_share = 1e-10;
/// A curvature has two derivatives of a field with two indices.
constexpr int most_dropped = 4;

double angle_of(std::size_t node, std::size_t count = nodes) {
  return std::numbers::pi * (static_cast<double>(node) + 0.5) / static_cast<double>(count);
}

/// Over the reach.
double share_at(std::size_t node, std::size_t count) {
  return (1 - std::cos(angle_of(node, count))) / 2;
}

/// The values at the nodes, of the samples over h^power.
std::vector<Complex> fitted(const std::vector<Complex>& samples, double reach, double power) {
  const std::size_t latitudes = samples.size() / (sampled + 2);
  Matrix polynomials(sampled, nodes);
  for (Eigen::Index i = 0; i < polynomials.rows(); ++i) {
    for (Eigen::Index n = 0; n < polynomials.cols(); ++n) {
      polynomials(i, n) = std::pow(share_at(i, sampled), 2) *
                          std::cos(static_cast<double>(n) * angle_of(i, sampled));
    }
  }
  std::vector<Complex> result(nodes * latitudes);
  for (std::size_t j = 0; j < latitudes; ++j) {
    Vector values(sampled);
    for (Eigen::Index i = 0; i < values.size(); ++i) {
      const double share = share_at(i, sampled);
      values[i] = share * share * std::pow(reach * share, -power) * samples[i * latitudes + j];
    }
    const Vector series = values.allFinite() ? pseudo_inverse_times(polynomials, values).x
                                             : Vector(Vector::Constant(nodes, NAN));
    for (std::size_t i = 0; i < nodes; ++i) {
      for (Eigen::Index n = 0; n < series.size(); ++n) {
        result[i * latitudes + j] += series[n] * std::cos(static_cast<double>(n) * angle_of(i));
      }
    }
  }
  return result;
}

double largest_of(std::span<const Complex> values) {
  return std::abs(std::ranges::max(values, {}, [](Complex value) { return std::norm(value); }));
}

}  // namespace

// The two probes come last.
std::vector<Complex> HorizonSeries::heights(double reach) {
  std::vector<Complex> result;
  for (std::size_t i = 0; i < sampled; ++i) {
    result.emplace_back(reach * share_at(i, sampled));
  }
  result.insert(result.end(), {probe * reach, probe * reach / 2});
  return result;
}

std::optional<HorizonSeries> HorizonSeries::of(double reach, const HorizonSamples& samples) {
  const std::size_t latitudes = samples.terms.size() / (sampled + 2);
  const auto size_at = [&](std::size_t i) {
    return std::ranges::max(std::span(samples.terms).subspan(i * latitudes, latitudes));
  };
  const double power = std::log2(size_at(sampled) / size_at(sampled + 1));
  const double rounded = std::round(2 * power) / 2;
  if (!(std::abs(power - rounded) < power_slack)) {
    return std::nullopt;
  }
  HorizonSeries series(reach, rounded, samples);
  while (series.dropped_ < most_dropped && series.starts_with_zero()) {
    series.drop_first_order();
  }
  return series.dropped_ > 0 ? std::optional(std::move(series)) : std::nullopt;
}

HorizonSeries::HorizonSeries(double reach, double power, const HorizonSamples& samples)
    : latitudes_(samples.fine.size() / (sampled + 2)),
      power_(power),
      fine_(fitted(samples.fine, reach, power)),
      coarse_(fitted(samples.coarse, reach, power)) {
  for (std::size_t i = 0; i < nodes; ++i) {
    nodes_.emplace_back(reach * share_at(i, nodes));
  }
  // The last Chebyshev coefficients are the noise, averaged over the nodes.
  for (std::size_t j = 0; j < latitudes_; ++j) {
    for (const std::size_t degree : {nodes - 2, nodes - 1}) {
      Complex sum;
      for (std::size_t i = 0; i < nodes; ++i) {
        sum += std::cos(static_cast<double>(degree) * angle_of(i)) * fine_[i * latitudes_ + j];
      }
      noise_ = std::max(noise_, std::abs(sum));
    }
  }
  last_terms_ = noise_;
}

std::vector<Complex> HorizonSeries::interpolated(const std::vector<Complex>& values,
                                                 double height) const {
  std::vector<Complex> result(latitudes_);
  for (std::size_t i = 0; i < nodes; ++i) {
    Complex weight = 1;
    for (std::size_t other = 0; other < nodes; ++other) {
      weight *= other == i ? 1.0 : (height - nodes_[other]) / (nodes_[i] - nodes_[other]);
    }
    for (std::size_t j = 0; j < latitudes_; ++j) {
      result[j] += weight * values[i * latitudes_ + j];
    }
  }
  return result;
}

bool HorizonSeries::starts_with_zero() const {
  const std::vector<Complex> first = interpolated(fine_, 0);
  std::vector<Complex> change = interpolated(coarse_, 0);
  std::ranges::transform(change, first, change.begin(), std::minus());
  const double size = largest_of(fine_);
  return largest_of(first) <
         std::min(changes_for_zero * (largest_of(change) + noise_) + rounding_share * size,
                  largest_share * size);
}

void HorizonSeries::drop_first_order() {
  for (std::vector<Complex>* values : {&fine_, &coarse_}) {
    const std::vector<Complex> first = interpolated(*values, 0);
    for (std::size_t k = 0; k < values->size(); ++k) {
      (*values)[k] = ((*values)[k] - first[k % latitudes_]) / nodes_[k / latitudes_];
    }
  }
  // The ratio of successive Taylor coefficients of the last polynomial, at the end of its interval.
  last_terms_ *= 2.0 * nodes * nodes / ((2 * dropped_ + 1) * (dropped_ + 1) * nodes_.back().real());
  ++power_;
  ++dropped_;
  // This was a derivative at the end of the nodes.
  noise_ /= nodes_.front().real();
}

double HorizonSeries::evaluate(double height, Complex factor, std::span<Complex> fine,
                               std::span<Complex> coarse) const {
  const auto scaled = [&](Complex value) { return factor * std::pow(height, power_) * value; };
  std::ranges::transform(interpolated(fine_, height), fine.begin(), scaled);
  std::ranges::transform(interpolated(coarse_, height), coarse.begin(), scaled);
  return std::abs(scaled(last_terms_));
}

}  // namespace carillon
