#include "discrete/expansions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bases/bases.hpp"

namespace carillon {
namespace {

int longest_series(const Expansion& expansion) {
  std::size_t size = 1;
  for (const RadialSeries& series : expansion.series) {
    size = std::max(size, series.coefficients.size());
  }
  return static_cast<int>(size);
}

template <class SeriesList>
auto twin(SeriesList& list, const RadialSeries& of) {
  return std::ranges::find_if(
      list, [&](const RadialSeries& each) { return each.field == of.field && each.l == of.l; });
}

/// `power` holds the squared norm at each degree. Pairs of degrees even out zeros and parities.
Tail tail_of(const std::vector<double>& power, double reference) {
  const int last = static_cast<int>(power.size()) - 1;
  if (last < 2) {
    return {0, 0.5};
  }
  const auto pair_at = [&](int k) { return std::sqrt(power[k] + power[k - 1]); };
  const int earlier = std::max(1, last / 2);
  const double ratio = std::pow(pair_at(last) / pair_at(earlier), 1.0 / (last - earlier));
  return {pair_at(last) / reference, ratio < 1 ? ratio : 1};
}

}  // namespace

Expansion rescaled(const Expansion& expansion, Complex scale) {
  if (expansion.scale == scale || expansion.series.empty()) {
    return {scale, expansion.series};
  }
  // Interpolation at the Chebyshev points of the new map, as a matrix [new degree][old degree].
  const int size = longest_series(expansion);
  std::vector<Complex> matrix(static_cast<std::size_t>(size) * size);
  for (const double z : chebyshev_points(size)) {
    const std::vector<double> to = chebyshev_table(z, size, 0);
    const auto from = chebyshev_table(z_at(height_at(z, scale), expansion.scale), size, 0);
    for (int k = 0; k < size * size; ++k) {
      matrix[k] += (k < size ? 1.0 : 2.0) / size * to[k / size] * from[k % size];
    }
  }
  Expansion result{scale, expansion.series};
  for (RadialSeries& series : result.series) {
    const std::vector<Complex> old = series.coefficients;
    for (std::size_t n = 0; n < old.size(); ++n) {
      series.coefficients[n] =
          std::inner_product(old.begin(), old.end(), &matrix[n * size], Complex());
    }
  }
  return result;
}

Expansion multiplied(Expansion expansion,
                     const std::function<Complex(int field, Complex height)>& factor) {
  for (RadialSeries& series : expansion.series) {
    const auto size = static_cast<int>(series.coefficients.size());
    std::vector<Complex> product(size);
    for (const double z : chebyshev_points(size)) {
      const std::vector<double> basis = chebyshev_table(z, size, 0);
      const Complex value =
          factor(series.field, height_at(z, expansion.scale)) *
          std::inner_product(basis.begin(), basis.end(), series.coefficients.begin(), Complex());
      for (int n = 0; n < size; ++n) {
        product[n] += (n == 0 ? 1.0 : 2.0) / size * basis[n] * value;
      }
    }
    series.coefficients = std::move(product);
  }
  return expansion;
}

void accumulate(Expansion& a, Complex factor, const Expansion& b) {
  for (const RadialSeries& from : rescaled(b, a.scale).series) {
    auto to = twin(a.series, from);
    if (to == a.series.end()) {
      to = a.series.insert(to, {from.field, from.l, {}});
    }
    to->coefficients.resize(std::max(to->coefficients.size(), from.coefficients.size()));
    for (std::size_t n = 0; n < from.coefficients.size(); ++n) {
      to->coefficients[n] += factor * from.coefficients[n];
    }
  }
}

Complex inner_product(const Expansion& a, const Expansion& b) {
  Complex sum;
  for (const RadialSeries& right : rescaled(b, a.scale).series) {
    const auto left = twin(a.series, right);
    if (left != a.series.end()) {
      const std::size_t size = std::min(left->coefficients.size(), right.coefficients.size());
      for (std::size_t n = 0; n < size; ++n) {
        sum += std::conj(left->coefficients[n]) * right.coefficients[n];
      }
    }
  }
  return sum;
}

double misalignment(const Expansion& a, const Expansion& b) {
  const Expansion c = rescaled(b, a.scale);
  const double cosine2 =
      std::norm(inner_product(a, c)) / std::abs(inner_product(a, a) * inner_product(c, c));
  return std::isfinite(cosine2) ? std::sqrt(std::max(0.0, 1 - cosine2)) : 1;
}

Tails tails(const Expansion& expansion, int l, double reference) {
  std::vector<double> by_degree(longest_series(expansion));
  std::vector<double> by_distance;
  for (const RadialSeries& series : expansion.series) {
    const auto distance = static_cast<std::size_t>(std::abs(series.l - l));
    by_distance.resize(std::max(by_distance.size(), distance + 1));
    for (std::size_t n = 0; n < series.coefficients.size(); ++n) {
      by_degree[n] += std::norm(series.coefficients[n]);
      by_distance[distance] += std::norm(series.coefficients[n]);
    }
  }
  if (reference == 0) {
    reference = std::sqrt(std::accumulate(by_degree.begin(), by_degree.end(), 0.0));
  }
  return {tail_of(by_degree, reference), tail_of(by_distance, reference)};
}

Expansion centred_on(Expansion expansion, int l, double damping) {
  for (RadialSeries& series : expansion.series) {
    const double factor = std::pow(damping, std::abs(series.l - l));
    for (Complex& coefficient : series.coefficients) {
      coefficient *= factor;
    }
  }
  return expansion;
}

// 2 z T_n = T_(n+1) + T_|n-1|.
Expansion near_zone(Expansion expansion) {
  for (RadialSeries& series : expansion.series) {
    for (int power = 0; power < 3; ++power) {
      std::vector<Complex> product(series.coefficients.size() + 1);
      for (int n = 0; n < std::ssize(series.coefficients); ++n) {
        product[n] += series.coefficients[n] / 2.0;
        product[n + 1] += series.coefficients[n] / 4.0;
        product[std::abs(n - 1)] += series.coefficients[n] / 4.0;
      }
      series.coefficients = std::move(product);
    }
  }
  return expansion;
}

// The very last coefficients are spoilt by the truncation, so those a little before them decide.
Complex better_scale(const Expansion& expansion) {
  const int size = longest_series(expansion);
  const auto late_power = [&](double factor) {
    double power = 0;
    for (const RadialSeries& series : rescaled(expansion, factor * expansion.scale).series) {
      for (int n = size * 5 / 8; n <= size * 6 / 8 && n < std::ssize(series.coefficients); ++n) {
        power += std::norm(series.coefficients[n]);
      }
    }
    return power;
  };
  constexpr int shortest_telling = 12;
  constexpr double clear_gain = 4;
  constexpr double rounding = 1e-24;
  double best_factor = 1;
  double best = size < shortest_telling ? 0 : late_power(1) / clear_gain;
  for (const double factor : {0.5, 0.75, 1 / 0.75}) {
    if (const double power = best > rounding ? late_power(factor) : best; power < best) {
      best = power;
      best_factor = factor;
    }
  }
  return best_factor * expansion.scale;
}

double power_of(const Expansion& expansion,
                const std::function<bool(const RadialSeries&)>& select) {
  double power = 0;
  for (const RadialSeries& series : expansion.series) {
    for (std::size_t n = 0; select(series) && n < series.coefficients.size(); ++n) {
      power += std::norm(series.coefficients[n]);
    }
  }
  return power;
}

void sample(const Expansion& expansion, int m, int field, Derivative derivative, const Grid& grid,
            std::span<Complex> values) {
  std::ranges::fill(values, 0);
  std::vector<const RadialSeries*> own;
  int highest = 0;
  for (const RadialSeries& series : expansion.series) {
    if (series.field == field) {
      own.push_back(&series);
      highest = std::max(highest, series.l);
    }
  }
  std::vector<std::vector<double>> legendre;
  for (const double chi : grid.chi) {
    legendre.push_back(legendre_table(chi, m, highest, derivative.chi));
  }

  const int size = longest_series(expansion);
  std::vector<Complex> basis(size);
  for (std::size_t i = 0; i < grid.height.size() && !own.empty(); ++i) {
    const Complex z = z_at(grid.height[i], expansion.scale);
    const std::vector<Complex> table = chebyshev_table(z, size, derivative.r);
    std::ranges::fill(basis, 0);
    for (int k = 0; k <= derivative.r; ++k) {
      const Complex factor = chain_factor(derivative.r, k, z, expansion.scale);
      for (int n = 0; n < size; ++n) {
        basis[n] += factor * table[k * size + n];
      }
    }
    for (const RadialSeries* series : own) {
      const Complex radial = std::inner_product(
          series->coefficients.begin(), series->coefficients.end(), basis.begin(), Complex());
      for (std::size_t j = 0; j < grid.chi.size(); ++j) {
        values[i * grid.chi.size() + j] +=
            radial * legendre[j][derivative.chi * (highest + 1) + series->l];
      }
    }
  }
}

}  // namespace carillon
