#include "background/background_system.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/sampling.hpp"

namespace carillon {
namespace {

/// Far away the equations are small differences of large terms, and mostly rounding.
double discount_infinity(Complex z) { return std::abs(1.0 + z) / 2; }

bool is_symmetric(const BackgroundEquations& equations) {
  return std::ranges::count(equations.functions(), Symmetry::none, &BackgroundFunction::symmetry) ==
         0;
}

}  // namespace

Layout background_layout(const BackgroundEquations& equations, Resolution resolution) {
  const std::vector<BackgroundFunction>& functions = equations.functions();
  Layout layout;
  for (int l = 0; l <= resolution.angular_width; ++l) {
    for (int k = 0; k < std::ssize(functions); ++k) {
      if (functions[k].symmetry != (l % 2 == 0 ? Symmetry::odd : Symmetry::even)) {
        layout.add(k, l, resolution.radial_degree + 1);
      }
    }
  }
  return layout;
}

BackgroundSystem::BackgroundSystem(const BackgroundEquations& equations, Resolution resolution,
                                   const Contour& contour)
    : equations_(&equations),
      collocation_(std::make_shared<Collocation>(background_layout(equations, resolution), contour,
                                                 0, is_symmetric(equations), equations.terms())),
      chain_rule_(*collocation_) {}

std::optional<BackgroundSystem::Linearized> BackgroundSystem::linearize(
    const ParameterValues& values, const Background& background) {
  const Collocation& c = *collocation_;
  const Grid grid{c.heights, c.chi.nodes};
  const std::size_t count = equations_->names().size();
  const std::vector<Complex> all = sample_in_parallel(
      grid, count + c.terms.size(), [&](const Grid& part, std::span<Complex> out) {
        equations_->evaluate(values, &background, part, out.first(count * part.size()),
                             out.subspan(count * part.size()));
      });
  if (!Eigen::Map<const Vector>(all.data(), std::ssize(all)).allFinite()) {
    return std::nullopt;
  }
  const std::span<const Complex> entries = std::span(all).subspan(count * grid.size());
  const TermValues terms(c, entries);
  const std::vector<Complex> ones(c.terms.size(), 1.0);
  if (scales_.empty()) {
    scales_ = GridOperator(collocation_, terms, ones, chain_rule_, {})
                  .balancing_scales(0, discount_infinity);
  }

  Linearized result{GridOperator(collocation_, terms, ones, chain_rule_, scales_),
                    Matrix::Zero(c.rows(), std::ssize(background.constants)), rows_of(all)};
  for (std::size_t k = 0; k < c.terms.size(); ++k) {
    const auto constant = c.terms[k].field - std::ssize(equations_->functions());
    if (constant >= 0) {
      add_rows(c.terms[k].equation, &entries[k * grid.size()], &result.border(0, constant));
    }
  }
  return result;
}

Vector BackgroundSystem::residual(const ParameterValues& values,
                                  const Background& background) const {
  return rows_of(sample_in_parallel({collocation_->heights, collocation_->chi.nodes},
                                    equations_->names().size(),
                                    [&](const Grid& part, std::span<Complex> out) {
                                      equations_->evaluate(values, &background, part, out, {});
                                    }));
}

Vector BackgroundSystem::rows_of(std::span<const Complex> residuals) const {
  const Collocation& c = *collocation_;
  const std::size_t points = c.heights.size() * c.chi.nodes.size();
  Vector rows = Vector::Zero(c.rows());
  for (const int equation : c.equations) {
    add_rows(equation, &residuals[equation * points], rows.data());
  }
  return rows;
}

void BackgroundSystem::add_rows(int equation, const Complex* values, Complex* column) const {
  const Collocation& c = *collocation_;
  const auto e = std::ranges::find(c.equations, equation) - c.equations.begin();
  for (int j = 0; j < c.angular_points() && e < std::ssize(c.equations); ++j) {
    for (int i = 0; i < c.radial_points(); ++i) {
      column[(e * c.angular_points() + j) * c.radial_points() + i] +=
          values[i * c.angular_points() + j] * std::sqrt(c.chi.weights[j]) *
          scales_[e * c.packs() + i / lanes].value[i % lanes];
    }
  }
}

}  // namespace carillon
