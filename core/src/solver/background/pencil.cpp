#include "background/pencil.hpp"

#include <cmath>

#include "algebra/dense.hpp"

namespace carillon {
namespace {

/// Projecting on the range of A adds roots. A true one leaves less than this share of A v, and has
/// an imaginary part below this share of its real one.
constexpr double most_left = 0.1;
constexpr double most_imaginary = 0.02;

}  // namespace

std::optional<PencilRoot> least_positive_root(const Matrix& a, const Matrix& b) {
  const Eigen::Index size = a.cols();
  Matrix both(a.rows() + size, 2 * size);
  both << a, b, Matrix::Zero(size, 2 * size);
  const Matrix triangle = householder_triangle(std::move(both));
  const auto [values, vectors] =
      eigenpairs(solve_square(triangle.topLeftCorner(size, size).triangularView<Eigen::Upper>(),
                              -triangle.block(0, size, size, size)));
  std::optional<PencilRoot> least;
  for (Eigen::Index k = 0; k < size; ++k) {
    const Complex tau = 1.0 / values[k];
    if (!(std::abs(tau.imag()) < most_imaginary * tau.real()) ||
        (least && least->tau < tau.real())) {
      continue;
    }
    const Vector first = a.lazyProduct(vectors.col(k));
    if ((first + tau * b.lazyProduct(vectors.col(k))).norm() < most_left * first.norm()) {
      least = {tau.real(), vectors.col(k)};
    }
  }
  return least;
}

}  // namespace carillon
