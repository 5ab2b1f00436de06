#include "discrete/contour_series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/dense.hpp"
#include "bases/legendre.hpp"
#include "bases/radial_basis.hpp"

namespace carillon {
namespace {

/// Of a Chebyshev series that stands in for one on another contour.
constexpr int most_degrees = 160;

template <class SeriesList>
auto twin(SeriesList& list, const RadialSeries& of) {
  return std::ranges::find_if(
      list, [&](const RadialSeries& each) { return each.field == of.field && each.l == of.l; });
}

/// Entry (i, n) is B_n(z_i).
Matrix polynomials_at(const RadialBasis& basis, const std::vector<Complex>& z, int size) {
  Matrix table(std::ssize(z), size);
  for (Eigen::Index i = 0; i < table.rows(); ++i) {
    table.row(i) = Eigen::Map<const Vector>(basis.polynomials(z[i], size).data(), size);
  }
  return table;
}

/// As many points of a contour as polynomials, so that values there determine a series.
struct Interpolation {
  Interpolation(const Contour& contour, int size)
      : basis(contour), z(basis.points(size)), polynomials(polynomials_at(basis, z, size)) {}

  RadialBasis basis;
  std::vector<Complex> z;
  Matrix polynomials;
};

/// Multiplies by the top left corner of a matrix, which leaves `size` coefficients.
void transform(const Matrix& matrix, std::size_t size, std::vector<Complex>& coefficients) {
  std::vector<Complex> result(size);
  for (Eigen::Index column = 0; column < std::ssize(coefficients); ++column) {
    for (Eigen::Index row = 0; row < std::ssize(result); ++row) {
      result[row] += matrix(row, column) * coefficients[column];
    }
  }
  coefficients = std::move(result);
}

/// With `added` more coefficients in every series but a constant one.
ContourSeries interpolated(const ContourSeries& fields, const Contour& contour, int added) {
  const int size = longest_series(fields);
  const Interpolation grid(contour, size + added);
  const RadialBasis own(fields.contour);
  std::vector<Complex> own_z;
  own_z.reserve(grid.z.size());
  for (const Complex z : grid.z) {
    own_z.push_back(own.z_at(grid.basis.height_at(z)));
  }
  const Matrix change = solve_square(grid.polynomials, polynomials_at(own, own_z, size));
  ContourSeries result{contour, fields.series};
  for (RadialSeries& series : result.series) {
    const std::size_t length = series.coefficients.size();
    transform(change, length > 1 ? length + added : length, series.coefficients);
  }
  return result;
}

}  // namespace

int longest_series(const ContourSeries& fields) {
  std::size_t size = 1;
  for (const RadialSeries& series : fields.series) {
    size = std::max(size, series.coefficients.size());
  }
  return static_cast<int>(size);
}

ContourSeries moved_to(const ContourSeries& fields, const Contour& contour) {
  if (fields.contour == contour || fields.series.empty()) {
    return {contour, fields.series};
  }
  return interpolated(fields, contour, 0);
}

// On the plain map the same functions need more degrees, the more so the further it is stretched.
Expansion as_expansion(const ContourSeries& fields) {
  const int size = longest_series(fields);
  const double stretch = std::abs(fields.contour.stretch);
  const int added =
      std::min(static_cast<int>(size * stretch / 2), std::max(0, most_degrees - size));
  const Contour ray{fields.contour.scale};
  return {ray.scale, (fields.contour == ray ? fields : interpolated(fields, ray, added)).series};
}

ContourSeries as_series(const Expansion& expansion) {
  return {{expansion.scale}, expansion.series};
}

ContourSeries multiplied(ContourSeries fields,
                         const std::function<Complex(int field, Complex height)>& factor) {
  for (RadialSeries& series : fields.series) {
    const auto size = static_cast<int>(series.coefficients.size());
    const Interpolation grid(fields.contour, size);
    Vector values(size);
    for (int i = 0; i < size; ++i) {
      const Complex height = grid.basis.height_at(grid.z[i]);
      values[i] = factor(series.field, height) * grid.basis.sum(series.coefficients, height);
    }
    std::copy_n(solve_square(grid.polynomials, values).data(), size, series.coefficients.begin());
  }
  return fields;
}

void accumulate(ContourSeries& a, Complex factor, const ContourSeries& b) {
  for (const RadialSeries& from : moved_to(b, a.contour).series) {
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

Complex inner_product(const ContourSeries& a, const ContourSeries& b) {
  Complex sum;
  for (const RadialSeries& right : moved_to(b, a.contour).series) {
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

double misalignment(const ContourSeries& a, const ContourSeries& b) {
  const ContourSeries c = moved_to(b, a.contour);
  const double cosine2 =
      std::norm(inner_product(a, c)) / std::abs(inner_product(a, a) * inner_product(c, c));
  return std::isfinite(cosine2) ? std::sqrt(std::max(0.0, 1 - cosine2)) : 1;
}

ContourSeries centred_on(ContourSeries fields, int l, double damping) {
  for (RadialSeries& series : fields.series) {
    const double factor = std::pow(damping, std::abs(series.l - l));
    for (Complex& coefficient : series.coefficients) {
      coefficient *= factor;
    }
  }
  return fields;
}

ContourSeries near_zone(ContourSeries fields) {
  constexpr int power = 3;
  const Interpolation grid(fields.contour, longest_series(fields) + power);
  Matrix values = grid.polynomials;
  for (Eigen::Index i = 0; i < values.rows(); ++i) {
    values.row(i) *= std::pow((1.0 + grid.z[i]) / 2.0, power);
  }
  const Matrix product = solve_square(grid.polynomials, values);
  for (RadialSeries& series : fields.series) {
    transform(product, series.coefficients.size() + power, series.coefficients);
  }
  return fields;
}

double power_of(const ContourSeries& fields,
                const std::function<bool(const RadialSeries&)>& select) {
  double power = 0;
  for (const RadialSeries& series : fields.series) {
    for (std::size_t n = 0; select(series) && n < series.coefficients.size(); ++n) {
      power += std::norm(series.coefficients[n]);
    }
  }
  return power;
}

void sample(const ContourSeries& fields, int m, int field, Derivative derivative, const Grid& grid,
            std::span<Complex> values) {
  std::ranges::fill(values, 0);
  std::vector<const RadialSeries*> own;
  int highest = 0;
  for (const RadialSeries& series : fields.series) {
    if (series.field == field) {
      own.push_back(&series);
      highest = std::max(highest, series.l);
    }
  }
  std::vector<std::vector<double>> legendre;
  for (const double chi : grid.chi) {
    legendre.push_back(legendre_table(chi, m, highest, derivative.chi));
  }

  const int size = longest_series(fields);
  const RadialBasis radial_basis(fields.contour);
  std::vector<Complex> basis(size);
  for (std::size_t i = 0; i < grid.height.size() && !own.empty(); ++i) {
    const std::vector<Complex> table =
        radial_basis.polynomials(radial_basis.z_at(grid.height[i]), size, derivative.r);
    const std::vector<Complex> chain = radial_basis.chain_rule(grid.height[i], derivative.r);
    std::ranges::fill(basis, 0);
    for (int k = 0; k <= derivative.r; ++k) {
      const Complex factor = chain[derivative.r * (derivative.r + 1) + k];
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
