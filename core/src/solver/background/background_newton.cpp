#include "background/background_newton.hpp"

#include <algorithm>
#include <limits>

#include "algebra/least_squares.hpp"
#include "discrete/sampling.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// From a good start, Newton's method needs four.
constexpr int most_steps = 12;
/// Of each least-squares solve. It is also the fastest rate at which steps can shrink.
constexpr double step_accuracy = 1e-4;
/// Steps that shrink more slowly have diverged, unless they are as small as rounding.
constexpr double slowest_contraction = 0.7;
constexpr double rounding_step = 1e-8;
/// The second step over the square of the first, at the most.
constexpr double nonlinearity = 100;
/// A hole's only stated error is its truncation, so the iteration may leave just this share of it.
constexpr double share_of_truncation = 0.1;

/// Added to a resolution, it gives a grid with none of the same points.
constexpr Resolution off_grid{3, 4};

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

/// Far away the equations are small differences of large terms, and mostly rounding.
double discount_infinity(Complex z) { return std::abs(1.0 + z) / 2; }

class BackgroundSystem {
 public:
  BackgroundSystem(const BackgroundEquations& equations, const ParameterValues& values,
                   Resolution resolution, const Contour& contour)
      : equations_(&equations),
        values_(&values),
        collocation_(
            std::make_shared<Collocation>(background_layout(equations, resolution), contour, 0,
                                          std::ranges::count(equations.functions(), Symmetry::none,
                                                             &BackgroundFunction::symmetry) == 0,
                                          equations.terms())),
        chain_rule_(*collocation_) {}

  struct Linearized {
    GridOperator op;
    /// The columns of the constants.
    Matrix border;
    Vector residual;
  };

  /// The first call fixes the row scales. Empty if the equations are not finite there.
  std::optional<Linearized> linearize(const Background& background) {
    const Collocation& c = *collocation_;
    const Grid grid{c.heights, c.chi.nodes};
    const std::size_t count = equations_->names().size();
    const std::vector<Complex> all = sample_in_parallel(
        grid, count + c.terms.size(), [&](const Grid& part, std::span<Complex> out) {
          equations_->evaluate(*values_, &background, part, out.first(count * part.size()),
                               out.subspan(count * part.size()));
        });
    if (!Eigen::Map<const Vector>(all.data(), std::ssize(all)).allFinite()) {
      return std::nullopt;
    }
    const std::span<const Complex> entries = std::span(all).subspan(count * grid.size());
    const TermValues values(c, entries);
    const std::vector<Complex> ones(c.terms.size(), 1.0);
    if (scales_.empty()) {
      scales_ = GridOperator(collocation_, values, ones, chain_rule_, {})
                    .balancing_scales(0, discount_infinity);
    }

    Linearized result{GridOperator(collocation_, values, ones, chain_rule_, scales_),
                      Matrix::Zero(c.rows(), std::ssize(background.constants)),
                      Vector::Zero(c.rows())};
    for (const int equation : c.equations) {
      add_rows(equation, &all[equation * grid.size()], result.residual.data());
    }
    for (std::size_t k = 0; k < c.terms.size(); ++k) {
      const auto constant = c.terms[k].field - std::ssize(equations_->functions());
      if (constant >= 0) {
        add_rows(c.terms[k].equation, &entries[k * grid.size()], &result.border(0, constant));
      }
    }
    return result;
  }

  [[nodiscard]] const Collocation& collocation() const { return *collocation_; }

 private:
  /// Adds one equation's values on the grid to a column, scaled as the operator's rows are.
  void add_rows(int equation, const Complex* values, Complex* column) const {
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

  const BackgroundEquations* equations_;
  const ParameterValues* values_;
  std::shared_ptr<const Collocation> collocation_;
  RadialMixing chain_rule_;
  RowScales scales_;
};

}  // namespace

int background_unknowns(const BackgroundEquations& equations, Resolution resolution) {
  return background_layout(equations, resolution).size();
}

bool relax_background(const BackgroundEquations& equations, const ParameterValues& values,
                      double precision, Background& background) {
  const Contour contour = background.expansion.contour;
  BackgroundSystem system(equations, values, background.resolution, contour);
  const Layout& layout = system.collocation().layout;
  Vector coefficients = layout.pack(background.expansion, contour);
  background.expansion = layout.unpack(coefficients, contour);
  LeastSquares least_squares(LinearSolver::iterative);

  double previous = std::numeric_limits<double>::infinity();
  for (int count = 0; count < most_steps; ++count) {
    const auto linear = system.linearize(background);
    if (!linear) {
      return false;
    }
    const Vector step =
        least_squares.step(Jacobian(linear->op, linear->border), linear->residual, step_accuracy);
    const double size = step.norm();
    const double contraction = size / previous;
    if (!(contraction < slowest_contraction)) {
      return size < rounding_step;
    }
    coefficients += step.head(layout.size());
    background.expansion = layout.unpack(coefficients, contour);
    for (int k = 0; k < std::ssize(background.constants); ++k) {
      background.constants[k] += step[layout.size() + k];
    }
    // Convergence is quadratic, but for what the inexact step leaves.
    const double left =
        size *
        std::min(1.0, std::max(step_accuracy, count > 0 ? contraction : nonlinearity * size));
    if (left < std::min(precision, share_of_truncation *
                                       std::max(truncation_of(background), least_truncation))) {
      return true;
    }
    previous = size;
  }
  return false;
}

double residual_off_grid(const BackgroundEquations& equations, const ParameterValues& values,
                         const Background& background) {
  const Resolution other{background.resolution.radial_degree + off_grid.radial_degree,
                         background.resolution.angular_width + off_grid.angular_width};
  BackgroundSystem system(equations, values, other, background.expansion.contour);
  const auto linear = system.linearize(background);
  if (!linear) {
    return std::numeric_limits<double>::infinity();
  }
  const Collocation& c = system.collocation();
  double largest = 0;
  for (int row = 0; row < c.rows(); ++row) {
    const double weight = c.chi.weights[row / c.radial_points() % c.angular_points()];
    largest = std::max(largest, std::abs(linear->residual[row]) / std::sqrt(weight));
  }
  return largest;
}

}  // namespace carillon
