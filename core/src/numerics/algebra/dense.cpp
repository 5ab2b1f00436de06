#include "algebra/dense.hpp"

#include <lapacke.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>
#include <vector>

#include "algebra/stopping.hpp"

// Eigen 3.4 declares all of BLAS, and later ones only what they call.
#if EIGEN_VERSION_AT_LEAST(3, 4, 90)
extern "C" void ztrsv_(const char* triangle, const char* operation, const char* diagonal,
                       const int* size, const double* matrix, const int* stride, double* x,
                       const int* step);
#endif

namespace carillon {
namespace {

lapack_int size_of(Eigen::Index size) { return static_cast<lapack_int>(size); }

const double* raw(const Complex* values) { return reinterpret_cast<const double*>(values); }
double* raw(Complex* values) { return reinterpret_cast<double*>(values); }

void solve_triangle(const char* operation, const Matrix& triangle, Vector& x) {
  const int n = size_of(triangle.cols());
  const int stride = size_of(triangle.rows());
  const int one = 1;
  ztrsv_("U", operation, "N", &n, raw(triangle.data()), &stride, raw(x.data()), &one);
}

/// OpenBLAS's product of a matrix and a strided vector reads one element past the vector's end. In
/// LAPACK's reflections that vector is a row, so the element lies in a column after the last.
void add_spare_column(Matrix& matrix) {
  matrix.conservativeResize(Eigen::NoChange, matrix.cols() + 1);
  matrix.rightCols(1).setZero();
}

void require_success(lapack_int info) {
  if (info == LAPACK_WORK_MEMORY_ERROR) {
    throw std::bad_alloc();
  }
  if (info != 0) {
    throw std::runtime_error("a dense factorisation met numbers that are not finite");
  }
}

}  // namespace

// Left-looking, one row of tiles at a time, so that nearly all the work is in long products.
bool cholesky_in_place(Matrix& matrix) {
  constexpr int tile = 48;
  const int n = size_of(matrix.rows());
  const Complex one = 1;
  const Complex minus_one = -1;
  for (int top = 0; top < n; top += tile) {
    heed_stop();
    const int height = std::min(tile, n - top);
    const auto update = [&](int left, int width) {
      zgemm_("C", "N", &height, &width, &top, raw(&minus_one), raw(&matrix(0, top)), &n,
             raw(&matrix(0, left)), &n, raw(&one), raw(&matrix(top, left)), &n);
    };
    // The product reads the whole diagonal tile.
    matrix.block(top, top, height, height).triangularView<Eigen::StrictlyLower>().setZero();
    update(top, height);
    if (LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'U', height, &matrix(top, top), n) != 0) {
      return false;
    }
    constexpr int widest = 4 * tile;
    const int rest = n - top - height;
    const int parts = rest < 2 * tile ? 1 : 2 * ((rest + 2 * widest - 1) / (2 * widest));
    tbb::parallel_for(0, rest > 0 ? parts : 0, [&](int part) {
      const int left = top + height + rest * part / parts;
      const int width = top + height + rest * (part + 1) / parts - left;
      update(left, width);
      ztrsm_("L", "U", "C", "N", &height, &width, raw(&one), raw(&matrix(top, top)), &n,
             raw(&matrix(top, left)), &n);
    });
  }
  return matrix.diagonal().allFinite();
}

Matrix householder_triangle(Matrix matrix) {
  const lapack_int m = size_of(matrix.rows());
  const lapack_int n = size_of(matrix.cols());
  constexpr lapack_int panel = 48;
  Matrix reflector(panel, panel);
  for (lapack_int first = 0; first < n; first += panel) {
    heed_stop();
    const lapack_int width = std::min(panel, n - first);
    require_success(LAPACKE_zgeqrt3_work(LAPACK_COL_MAJOR, m - first, width, &matrix(first, first),
                                         m, reflector.data(), panel));
    constexpr lapack_int band = 4 * panel;
    tbb::parallel_for(first + width, n, band, [&](lapack_int left) {
      const lapack_int columns = std::min(band, n - left);
      Matrix work(columns, width);
      LAPACKE_zlarfb_work(LAPACK_COL_MAJOR, 'L', 'C', 'F', 'C', m - first, columns, width,
                          &matrix(first, first), m, reflector.data(), panel, &matrix(first, left),
                          m, work.data(), columns);
    });
  }
  return matrix.topRows(n);
}

void solve_upper(const Matrix& triangle, Vector& x) { solve_triangle("N", triangle, x); }
void solve_upper_adjoint(const Matrix& triangle, Vector& x) { solve_triangle("C", triangle, x); }

Matrix solve_square(Matrix square, Matrix right_sides) {
  const SingleThreadedBlas blas;
  const lapack_int n = size_of(square.rows());
  std::vector<lapack_int> pivots(n);
  require_success(LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, size_of(right_sides.cols()),
                                     square.data(), n, pivots.data(), right_sides.data(), n));
  return right_sides;
}

MinimumNormSolution pseudo_inverse_times(Matrix matrix, const Vector& right_side) {
  const lapack_int m = size_of(matrix.rows());
  const lapack_int n = size_of(matrix.cols());
  std::vector<lapack_int> pivots(n);
  lapack_int rank = 0;
  constexpr double cutoff = 100 * std::numeric_limits<double>::epsilon();
  add_spare_column(matrix);
  // The solution takes the right side's place, and a row of that is read past its end too.
  Matrix sides = Matrix::Zero(std::max(m, n), 2);
  sides.col(0).head(m) = right_side;
  require_success(LAPACKE_zgelsy(LAPACK_COL_MAJOR, m, n, 1, matrix.data(), m, sides.data(),
                                 size_of(sides.rows()), pivots.data(), cutoff, &rank));
  return {sides.col(0).head(n), rank};
}

EigenPairs eigenpairs(Matrix matrix) {
  const lapack_int n = size_of(matrix.rows());
  EigenPairs result{Vector(n), Matrix(n, n + 1)};
  add_spare_column(matrix);
  require_success(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', n, matrix.data(), n,
                                result.values.data(), nullptr, 1, result.vectors.data(), n));
  result.vectors.conservativeResize(Eigen::NoChange, n);
  return result;
}

}  // namespace carillon
