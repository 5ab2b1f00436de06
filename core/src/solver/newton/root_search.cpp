#include "newton/root_search.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "algebra/least_squares.hpp"
#include "newton/jacobian.hpp"

namespace carillon {
namespace {

/// Of each least-squares solve. A candidate needs only a few digits, but the spurious roots must
/// not move between the steps of Arnoldi's method.
constexpr double solve_accuracy = 1e-7;
/// A new direction that is a smaller share of its vector is rounding: the Krylov space is complete.
constexpr double least_new_share = 1e-12;
/// The step of the differences, over the radius of the search.
constexpr double difference_step = 0.25;
/// With each degree, in the first vector: about as fast as a mode's coefficients fall.
constexpr double starting_decay = 0.5;

/// (v, w) -> (w, -pinv(A0) (A2 v + A1 w)), whose eigenvalues are h / d for differences of step h.
class Companion {
 public:
  Companion(const ModeSystem& system, Complex centre, double h)
      : middle_(system.at(centre)),
        above_(system.at(centre + h)),
        below_(system.at(centre - h)),
        jacobian_(middle_, Matrix(middle_.rows(), 0)) {}

  Vector apply(const Vector& x) {
    const Eigen::Index n = x.size() / 2;
    const Vector source = above_.apply((x.head(n) + x.tail(n)) / 2) +
                          below_.apply((x.head(n) - x.tail(n)) / 2) - middle_.apply(x.head(n));
    // A stop throws, which it must not do halfway through a list of Eigen's.
    const Vector step = least_squares_.step(jacobian_, source, solve_accuracy);
    Vector result(x.size());
    result << x.tail(n), step;
    return result;
  }

 private:
  GridOperator middle_;
  GridOperator above_;
  GridOperator below_;
  Jacobian jacobian_;
  LeastSquares least_squares_{LinearSolver::iterative};
};

/// Smooth, and with no symmetry that could hide a mode.
Vector starting_vector(const Layout& layout) {
  Vector x = Vector::Zero(2L * layout.size());
  for (const Series& series : layout.series()) {
    for (int n = 0; n < series.size; ++n) {
      const int k = series.offset + n;
      x[layout.size() + k] = std::polar(std::pow(starting_decay, n), 1.0 * k * k);
    }
  }
  return x.normalized();
}

}  // namespace

std::vector<Eigenpair> candidate_roots(const ModeSystem& system, Complex centre, double radius,
                                       int dimension, const SearchLimits& limits) {
  const Layout& layout = system.layout();
  // The step stays short of omega = 0, where a massive field's wave number is singular.
  const double h = difference_step * std::min({radius, std::abs(centre), limits.room});
  Companion companion(system, centre, h);

  dimension = std::min(dimension, 2 * layout.size());
  Matrix basis(2 * layout.size(), dimension + 1);
  Matrix hessenberg = Matrix::Zero(dimension + 1, dimension);
  basis.col(0) = starting_vector(layout);
  for (int k = 0; k < dimension; ++k) {
    Vector next = companion.apply(basis.col(k));
    const double size = next.norm();
    // Twice, since one pass of Gram and Schmidt loses orthogonality.
    for (int pass = 0; pass < 2; ++pass) {
      const Vector overlap = basis.leftCols(k + 1).adjoint() * next;
      next -= product(basis.leftCols(k + 1), overlap);
      hessenberg.col(k).head(k + 1) += overlap;
    }
    hessenberg(k + 1, k) = next.norm();
    basis.col(k + 1) = next.normalized();
    if (!(next.norm() > least_new_share * size)) {
      dimension = k + 1;
    }
  }

  const auto [values, vectors] = eigenpairs(hessenberg.topLeftCorner(dimension, dimension));
  std::vector<Eigenpair> roots;
  for (int k = 0; k < dimension; ++k) {
    const double unsettled =
        std::abs(hessenberg(dimension, dimension - 1) * vectors(dimension - 1, k) / values[k]);
    if (h < radius * std::abs(values[k]) && unsettled < limits.unsettled) {
      const Vector v = product(basis.topLeftCorner(layout.size(), dimension), vectors.col(k));
      roots.push_back({centre + h / values[k], layout.unpack(v.normalized(), system.contour())});
    }
  }
  std::ranges::sort(roots, {},
                    [&](const Eigenpair& root) { return std::abs(root.omega - centre); });
  return roots;
}

}  // namespace carillon
