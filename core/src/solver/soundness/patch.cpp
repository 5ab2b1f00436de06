#include "soundness/patch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "algebra/dense.hpp"
#include "bases/legendre.hpp"

namespace carillon::check {
namespace {

/// Keeps the triangular factor invertible, and is far below any misfit that counts.
constexpr double regularisation = 1e-14;

/// Gauss's points are the zeros of one Legendre polynomial, and would miss that multipole.
constexpr double off_the_zeros = 0.917;

/// The dense collocation of a patch. Rows run over radial points, then equations, then latitudes.
class Assembly {
 public:
  Assembly(const Specimen& specimen, const Patch& patch, const Layout& layout)
      : specimen_(&specimen),
        equations_(&specimen.hole().equations()),
        patch_(&patch),
        layout_(&layout),
        size_(layout.longest_series()) {
    for (const Term& term : equations_->terms()) {
      order_ = std::max({order_, term.derivative.r, term.derivative.chi});
    }
    const int multipoles = layout.highest_l() - layout.series().front().l + 1;
    chi_ = gauss_legendre(multipoles / 2 + 2, patch.sector.split).nodes;
    for (double& chi : chi_) {
      chi *= off_the_zeros;
      angular_.push_back(legendre_table(chi, patch.sector.m, layout.highest_l(), order_));
    }
  }

  /// With the regularisation as its last rows.
  [[nodiscard]] Matrix matrix() const {
    const std::vector<Complex> points = basis_.points(size_ + 3);
    const Eigen::Index block = std::ssize(equations_->names()) * std::ssize(chi_);
    Matrix result(block * std::ssize(points) + layout_->size(), layout_->size());
    for (Eigen::Index i = 0; i < std::ssize(points); ++i) {
      result.middleRows(i * block, block) = rows_at(points[i].real());
    }
    result.bottomRows(layout_->size()).setIdentity() *= regularisation;
    return result;
  }

 private:
  [[nodiscard]] double half_length() const {
    return (patch_->stretch.highest - patch_->stretch.lowest) / 2;
  }

  /// Entry (d, n) is d^d T_n / dr^d, where the polynomials span the stretch.
  [[nodiscard]] Matrix polynomials(double point, Complex height) const {
    const std::vector<Complex> table = basis_.polynomials(point, size_, order_);
    const std::vector<Complex> chain = basis_.chain_rule(height, order_);
    Matrix result = Matrix::Zero(order_ + 1, size_);
    for (int d = 0; d <= order_; ++d) {
      for (int k = 0; k <= d; ++k) {
        const Complex factor = chain[d * (order_ + 1) + k] / std::pow(half_length(), k);
        for (int n = 0; n < size_; ++n) {
          result(d, n) += factor * table[k * size_ + n];
        }
      }
    }
    return result;
  }

  /// For each field of the sector, entry (d, n) is d^d (A T_n) / dr^d, up to one common factor.
  [[nodiscard]] std::vector<Matrix> radial_functions(const Matrix& plain, Complex height) const {
    const Sector& sector = patch_->sector;
    std::vector<Matrix> result(specimen_->fields().size());
    std::vector<Complex> factor(order_ + 1);
    Complex common;
    for (const int field : sector.fields) {
      const int source = patch_->factor_of.empty() ? field : patch_->factor_of[field];
      log_prefactor(specimen_->hole(), sector, source, trial_frequency, height, factor);
      common = field == sector.fields.front() ? factor[0] : common;
      factor[0] -= common;
      exponentiate(factor);
      result[field] = Matrix::Zero(order_ + 1, size_);
      for (int d = 0; d <= order_; ++d) {
        for (int k = 0; k <= d; ++k) {
          result[field].row(d) += binomial(d, k) * factor[d - k] * plain.row(k);
        }
      }
    }
    return result;
  }

  // Each equation is scaled by the size of its terms before they cancel, so that one which holds
  // identically stays as small as rounding leaves it.
  [[nodiscard]] Matrix rows_at(double point) const {
    const double z = patch_->stretch.lowest + half_length() * (1 + point);
    const Complex height = basis_.height_at(z);
    const std::vector<Matrix> radial = radial_functions(polynomials(point, height), height);
    const std::vector<Complex> values = coefficients_on(*equations_, {{&height, 1}, chi_});
    const Eigen::Index latitudes = std::ssize(chi_);

    Matrix rows = Matrix::Zero(std::ssize(equations_->names()) * latitudes, layout_->size());
    Eigen::VectorXd sizes = Eigen::VectorXd::Zero(rows.rows());
    for (Eigen::Index k = 0; k < std::ssize(values); ++k) {
      const auto& [equation, field, d] = equations_->terms()[k / latitudes];
      if (radial[field].size() == 0) {
        continue;
      }
      const Eigen::Index row = equation * latitudes + k % latitudes;
      Complex coefficient = values[k] * equations_->frequency_factor(d.t, trial_frequency);
      sizes[row] += std::abs(coefficient) * radial[field].row(d.r).head(std::min(size_, 3)).norm();
      for (int j = 0; j < d.phi; ++j) {
        coefficient *= Complex(0, patch_->sector.m);
      }
      for (const Series& series : layout_->series()) {
        if (series.field == field) {
          const double harmonic =
              angular_[k % latitudes][d.chi * (layout_->highest_l() + 1) + series.l];
          rows.row(row).segment(series.offset, series.size) +=
              coefficient * harmonic * radial[field].row(d.r).head(series.size);
        }
      }
    }
    for (Eigen::Index row = 0; row < rows.rows(); ++row) {
      rows.row(row) /= sizes[row] > 0 ? sizes[row] : 1;
    }
    return rows;
  }

  RadialBasis basis_{{Specimen::scale()}};
  const Specimen* specimen_;
  const LinearizedEquations* equations_;
  const Patch* patch_;
  const Layout* layout_;
  int size_;
  int order_ = 0;
  std::vector<double> chi_;
  std::vector<std::vector<double>> angular_;
};

/// 1 for the coefficients that must not all vanish, and 0 for the others.
Vector wanted_coefficients(const Specimen& specimen, const Sector& sector, const Layout& layout,
                           Wanted wanted) {
  if (wanted == Wanted::any_field) {
    return Vector::Ones(layout.size());
  }
  Vector mask = Vector::Zero(layout.size());
  for (const Series& series : layout.series()) {
    if (series.l == sector.l && specimen.fields()[series.field].family == sector.family) {
      mask[series.offset] = 1;
    }
  }
  return mask;
}

}  // namespace

// Inverse iteration on M^H M v = misfit^2 P v, where P keeps the wanted coefficients.
PatchSolution solve_patch(const Specimen& specimen, const Patch& patch, Resolution resolution,
                          Wanted wanted) {
  const Layout layout = mode_layout(specimen.model().field_set(), patch.sector, resolution);
  PatchSolution solution{1, std::vector<double>(specimen.fields().size())};
  if (layout.size() == 0) {
    return solution;
  }
  const Matrix matrix = Assembly(specimen, patch, layout).matrix();
  const Matrix triangle = householder_triangle(matrix);
  const Vector mask = wanted_coefficients(specimen, patch.sector, layout, wanted);

  Vector v = Vector::LinSpaced(layout.size(), Complex(1, 0.3), Complex(-0.4, 1));
  for (int iteration = 0; iteration < 4; ++iteration) {
    v = v.cwiseProduct(mask);
    solve_upper_adjoint(triangle, v);
    solve_upper(triangle, v);
    v /= v.cwiseProduct(mask).norm();
  }
  solution.misfit = product(matrix, v).norm();
  for (const Series& series : layout.series()) {
    double& size = solution.field_sizes[series.field];
    size = std::hypot(size, v.segment(series.offset, series.size).norm());
  }
  return solution;
}

std::vector<double> all_misfits(const Specimen& specimen, const Patch& patch,
                                Resolution resolution) {
  const Layout layout = mode_layout(specimen.model().field_set(), patch.sector, resolution);
  return layout.size() == 0
             ? std::vector<double>()
             : singular_values(householder_triangle(Assembly(specimen, patch, layout).matrix())
                                   .triangularView<Eigen::Upper>());
}

Sector sector_of(const Specimen& specimen, const ModeLabel& label) {
  return coupled_sector(specimen.model().field_set(), specimen.hole().equations(), label, {});
}

// A smooth solution gains two or more digits a rung. One with a wrong power gains less than one.
Fit fit_patch(const Specimen& specimen, const Patch& patch) {
  constexpr std::array<Resolution, 4> ladder{{{7, 3}, {10, 6}, {13, 10}, {16, 16}}};
  constexpr double least_gain = 20;
  // The misfit aims at the floor, but rounding may stop it this much short.
  constexpr double rounding_margin = 10;
  // No solution fits better than the hole itself does, two derivatives on.
  constexpr double misfit_of_truncation = 100;
  const double floor =
      std::max(specimen.noise() / 100, misfit_of_truncation * specimen.whole().truncation);
  double misfit = 0;
  for (std::size_t rung = 0; rung < ladder.size(); ++rung) {
    const Resolution resolution{ladder[rung].radial_degree,
                                specimen.at_origin() ? 0 : ladder[rung].angular_width};
    const double before = std::exchange(
        misfit, solve_patch(specimen, patch, resolution, Wanted::leading_multipole).misfit);
    if (misfit <= floor) {
      break;
    }
    if (rung >= 2 && !(misfit * least_gain < before)) {
      return {misfit <= rounding_margin * floor, misfit, before / misfit};
    }
  }
  return {true, misfit};
}

}  // namespace carillon::check
