#include "algebra/least_squares.hpp"

#include <utility>

#include "support/near.hpp"

namespace carillon::testing {
namespace {

class CountedMap final : public LinearMap {
 public:
  explicit CountedMap(Matrix matrix, int block = 1000)
      : matrix_(std::move(matrix)), block_(block) {}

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
  [[nodiscard]] Band band(int reach) const override {
    std::vector<int> starts;
    for (int start = 0; start < columns(); start += block_) {
      starts.push_back(start);
    }
    starts.push_back(columns());
    return {starts, reach, true};
  }
  /// What lies outside the band is poisoned.
  [[nodiscard]] Matrix gram_within(const Band& band) const override {
    reaches.push_back(band.is_whole() ? -1 : band.reach);
    Matrix result = gram();
    for (int k = 0; k < columns(); ++k) {
      result.col(k).head(band.first_row(band.block_of(k))).setConstant(NAN);
    }
    return result;
  }

  mutable int products = 0;
  mutable std::vector<int> reaches;

 private:
  Matrix matrix_;
  int block_;
};

const auto scattered = [](Eigen::Index i, Eigen::Index j) {
  return std::polar(1.0, static_cast<double>(i * i * (j + 1) + j));
};

constexpr int block = 53;
constexpr int columns = 6 * block + 7;
static_assert(columns > largest_for_eager_qr);

}  // namespace

// Conjugate gradients need one step for each distinct eigenvalue, and a changed column adds two.
TEST_CASE("with the factor of a matrix that differs in one column, three steps are exact") {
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

TEST_CASE("the factor of a band is exact for a bordered band, and reads nothing outside it") {
  const Matrix matrix = Matrix::NullaryExpr(2 * columns, columns, [](auto i, auto j) {
    return j >= 6 * block || std::abs(i / 2 / block - j / block) <= 1 ? scattered(i, j) : 0.0;
  });
  const Vector residual = Matrix::NullaryExpr(2 * columns, 1, scattered);
  const CountedMap map(matrix, block);
  const Vector step = LeastSquares(LinearSolver::iterative, 2).step(map, residual, 1e-9);
  CHECK((matrix.adjoint() * (matrix * step + residual)).norm() < 1e-7);
  CHECK(map.reaches == std::vector{2});
  CHECK(map.products == 1);
}

TEST_CASE("a band that is barely not positive is weakened, and not built again") {
  // The first columns of three blocks meet at a cosine of 0.71. Without the pair that lies outside
  // the band, the least eigenvalue is 1 - 0.71 sqrt(2) = -0.004.
  constexpr double cosine = 0.71;
  Matrix matrix = Matrix::Identity(columns + 1, columns);
  for (const int column : {0, block, 2 * block}) {
    matrix(column, column) = std::sqrt(1 - cosine);
    matrix(columns, column) = std::sqrt(cosine);
  }
  const Vector residual = Matrix::NullaryExpr(columns + 1, 1, scattered);
  const CountedMap map(matrix, block);
  const Vector step = LeastSquares(LinearSolver::iterative, 1).step(map, residual, 1e-11);
  CHECK((matrix.adjoint() * (matrix * step + residual)).norm() < 1e-8);
  CHECK(map.reaches == std::vector{1});
}

TEST_CASE("a band that is not positive is widened") {
  // All the columns are nearly the same, so every block couples to every other.
  const Matrix matrix = Matrix::NullaryExpr(
      2 * columns, columns, [](auto i, auto j) { return 1.0 + 0.1 * scattered(i, j); });
  const Vector residual = Matrix::NullaryExpr(2 * columns, 1, scattered);
  const CountedMap map(matrix, block);
  const Vector step = LeastSquares(LinearSolver::iterative, 1).step(map, residual, 1e-9);
  CHECK((matrix.adjoint() * (matrix * step + residual)).norm() < 1e-6);
  CHECK(map.reaches == std::vector{1, -1});
}

}  // namespace carillon::testing
