// Dense factorisations, on OpenBLAS and LAPACKE.
#pragma once

#include <vector>

#include "algebra/algebra.hpp"
#include "algebra/band.hpp"
#include "algebra/blas_threads.hpp"

namespace carillon {

/// Overwrites the upper triangle of a Hermitian matrix with R, where R^H R is that matrix. False if
/// it is not positive definite.
[[nodiscard]] bool cholesky_in_place(Matrix& matrix);
/// The same for a band of it, which is then the band of R.
[[nodiscard]] bool cholesky_in_place(Matrix& matrix, const Band& band);

/// R of the Householder factorisation of a tall matrix; the rest of the result is not R's.
[[nodiscard]] Matrix householder_triangle(Matrix matrix);

/// Use this in place of `matrix * x`: OpenBLAS 0.3.21 reads one entry past the end of x, which may
/// be the end of the memory. Products with an adjoint, and `lazyProduct`, are safe.
[[nodiscard]] Vector product(const Eigen::Ref<const Matrix>& matrix, Vector x);

/// Solve with the upper triangle R, or with R^H.
void solve_upper(const Matrix& triangle, Vector& x);
void solve_upper_adjoint(const Matrix& triangle, Vector& x);
void solve_upper(const Matrix& triangle, const Band& band, Vector& x);
void solve_upper_adjoint(const Matrix& triangle, const Band& band, Vector& x);

/// The X with square X = right_sides, by Gaussian elimination.
[[nodiscard]] Matrix solve_square(Matrix square, Matrix right_sides);

struct MinimumNormSolution {
  Vector x;
  int rank = 0;
};

/// pinv(matrix) right_side, by a complete orthogonal factorisation with column pivoting.
[[nodiscard]] MinimumNormSolution pseudo_inverse_times(Matrix matrix, const Vector& right_side);

/// The largest first.
[[nodiscard]] std::vector<double> singular_values(Matrix matrix);

struct EigenPairs {
  Vector values;
  Matrix vectors;
};

[[nodiscard]] EigenPairs eigenpairs(Matrix matrix);

}  // namespace carillon
