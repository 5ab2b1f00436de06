#include "algebra/least_squares.hpp"

#include <utility>

#include "support/near.hpp"

namespace carillon::testing {
namespace {

class CountedMap final : public LinearMap {
 public:
  explicit CountedMap(Matrix matrix) : matrix_(std::move(matrix)) {}

  [[nodiscard]] int columns() const override { return static_cast<int>(matrix_.cols()); }
  [[nodiscard]] Vector apply(const Vector& x) const override {
    ++products;
    return matrix_ * x;
  }
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const override {
    return matrix_.adjoint() * values;
  }
  [[nodiscard]] Matrix dense() const override { return matrix_; }
  [[nodiscard]] Matrix gram() const override { return matrix_.adjoint() * matrix_; }

  mutable int products = 0;

 private:
  Matrix matrix_;
};

}  // namespace

// Conjugate gradients need one step for each distinct eigenvalue, and a changed column adds two.
TEST_CASE("with the factor of a matrix that differs in one column, three steps are exact") {
  const auto scattered = [](Eigen::Index i, Eigen::Index j) {
    return std::polar(1.0, static_cast<double>(i * i * (j + 1) + j));
  };
  Matrix matrix = Matrix::NullaryExpr(30, 12, scattered);
  const Vector residual = Matrix::NullaryExpr(30, 14, scattered).col(13);
  LeastSquares solver(LinearSolver::iterative);
  static_cast<void>(solver.step(CountedMap(matrix), residual, 1e-10));

  matrix.col(4) += 3 * Matrix::NullaryExpr(30, 14, scattered).col(12);
  const CountedMap changed(matrix);
  const Vector step = solver.step(changed, residual, 1e-10);
  CHECK((matrix.adjoint() * (matrix * step + residual)).norm() < 1e-10);
  CHECK(changed.products == 3);
}

}  // namespace carillon::testing
