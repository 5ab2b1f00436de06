// OpenBLAS reads up to a column past the matrices of zgelsy and zgeev. The definitions here stand
// before the library's, measure what they are given, and pass it on.
#include <dlfcn.h>
#include <doctest/doctest.h>
#include <malloc.h>

#include "algebra/dense.hpp"

// Under AddressSanitizer, Eigen's memory does not start where malloc's does.
#ifndef __SANITIZE_ADDRESS__
namespace {

using carillon::Complex;

bool padded = false;

bool has_spare_column(Complex* matrix, int stride, int columns) {
  return malloc_usable_size(matrix) >= sizeof(Complex) * stride * (columns + 1);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" int LAPACKE_zgelsy(int layout, int m, int n, int sides, Complex* a, int lda, Complex* b,
                              int ldb, int* pivots, double cutoff, int* rank) {
  padded = has_spare_column(a, lda, n) && has_spare_column(b, ldb, sides);
  return reinterpret_cast<decltype(&LAPACKE_zgelsy)>(dlsym(RTLD_NEXT, "LAPACKE_zgelsy"))(
      layout, m, n, sides, a, lda, b, ldb, pivots, cutoff, rank);
}

extern "C" int LAPACKE_zgeev(int layout, char left, char right, int n, Complex* a, int lda,
                             Complex* values, Complex* vl, int ldvl, Complex* vr, int ldvr) {
  padded = has_spare_column(a, lda, n) && has_spare_column(vr, ldvr, n);
  return reinterpret_cast<decltype(&LAPACKE_zgeev)>(dlsym(RTLD_NEXT, "LAPACKE_zgeev"))(
      layout, left, right, n, a, lda, values, vl, ldvl, vr, ldvr);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

namespace carillon::testing {

TEST_CASE("a rank-deficient matrix is padded, and gives the solution of least norm") {
  for (const auto& [rows, columns] : {std::pair(30, 19), std::pair(7, 19)}) {
    // pinv(u v^H) u = v / |v|^2.
    const Vector u = Vector::LinSpaced(rows, Complex(1, 2), Complex(-3, 0.7));
    const Vector v = Vector::LinSpaced(columns, Complex(0.3, -1), Complex(2, 0.9));
    padded = false;
    const MinimumNormSolution solution = pseudo_inverse_times(u.lazyProduct(v.adjoint()), u);
    CHECK(padded);
    CHECK(solution.rank == 1);
    CHECK((solution.x - v / v.squaredNorm()).norm() < 1e-14);
  }
}

TEST_CASE("an eigenproblem is padded too") {
  const Matrix matrix = Vector::LinSpaced(36, 1, Complex(2, 9)).cwiseInverse().reshaped(6, 6);
  padded = false;
  const auto [values, vectors] = eigenpairs(matrix);
  CHECK(padded);
  REQUIRE(vectors.cols() == 6);
  CHECK((matrix.lazyProduct(vectors) - vectors * values.asDiagonal()).norm() < 1e-13);
  CHECK(vectors.squaredNorm() > 5.99);
}

}  // namespace carillon::testing
#endif
