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

/// For OpenBLAS to read past the end of x.
void add_spare_entry(Vector& x) {
  x.conservativeResize(x.size() + 1);
  x[x.size() - 1] = 0;
}

/// With the square of the triangle from `first` to `end`, and that part of x.
void solve_triangle(const char* operation, const Matrix& triangle, int first, int end, Vector& x) {
  const int n = end - first;
  const int stride = size_of(triangle.rows());
  const int one = 1;
  ztrsv_("U", operation, "N", &n, raw(&triangle(first, first)), &stride, raw(&x[first]), &one);
}

/// Columns of one block that are updated together, and the first row that they have.
struct Strip {
  int left = 0;
  int width = 0;
  int first_row = 0;
};

/// The rows of the factor that are found together.
constexpr int tile = 48;

/// The columns from `from` on that the rows of a block reach. A wide block gives an even number of
/// strips, for two threads.
std::vector<Strip> strips_beside(const Band& band, int block, int from) {
  constexpr int widest = 4 * tile;
  std::vector<Strip> strips;
  for (int k = block; k < band.blocks(); ++k) {
    if (band.first_row(k) > band.starts[block]) {
      continue;
    }
    const int first_row = std::max(band.first_row(k), band.first_row(block));
    const int start = std::max(from, band.starts[k]);
    const int rest = band.starts[k + 1] - start;
    const int parts = rest < 2 * tile ? 1 : 2 * ((rest + 2 * widest - 1) / (2 * widest));
    for (int part = 0; part < parts && rest > 0; ++part) {
      const int left = start + rest * part / parts;
      strips.push_back({left, start + rest * (part + 1) / parts - left, first_row});
    }
  }
  return strips;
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

bool cholesky_in_place(Matrix& matrix) {
  return cholesky_in_place(matrix, Band::whole(size_of(matrix.rows())));
}

// Left-looking, one row of tiles at a time, so that nearly all the work is in long products.
bool cholesky_in_place(Matrix& matrix, const Band& band) {
  const int n = size_of(matrix.rows());
  const Complex one = 1;
  const Complex minus_one = -1;
  for (int top = 0, height = 0; top < n; top += height) {
    heed_stop();
    const int block = band.block_of(top);
    height = std::min(tile, band.starts[block + 1] - top);
    const auto update = [&](const Strip& strip) {
      const int depth = top - strip.first_row;
      zgemm_("C", "N", &height, &strip.width, &depth, raw(&minus_one),
             raw(&matrix(strip.first_row, top)), &n, raw(&matrix(strip.first_row, strip.left)), &n,
             raw(&one), raw(&matrix(top, strip.left)), &n);
    };
    // The product reads the whole diagonal tile.
    matrix.block(top, top, height, height).triangularView<Eigen::StrictlyLower>().setZero();
    update({top, height, band.first_row(block)});
    if (LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'U', height, &matrix(top, top), n) != 0) {
      return false;
    }
    const std::vector<Strip> strips = strips_beside(band, block, top + height);
    tbb::parallel_for(std::size_t{0}, strips.size(), [&](std::size_t k) {
      update(strips[k]);
      ztrsm_("L", "U", "C", "N", &height, &strips[k].width, raw(&one), raw(&matrix(top, top)), &n,
             raw(&matrix(top, strips[k].left)), &n);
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

Vector product(const Eigen::Ref<const Matrix>& matrix, Vector x) {
  add_spare_entry(x);
  return matrix * x.head(matrix.cols());
}

void solve_upper(const Matrix& triangle, Vector& x) {
  add_spare_entry(x);
  solve_triangle("N", triangle, 0, size_of(triangle.cols()), x);
  x.conservativeResize(x.size() - 1);
}

void solve_upper_adjoint(const Matrix& triangle, Vector& x) {
  solve_triangle("C", triangle, 0, size_of(triangle.cols()), x);
}

void solve_upper(const Matrix& triangle, const Band& band, Vector& x) {
  add_spare_entry(x);
  for (int block = band.blocks() - 1; block >= 0; --block) {
    const int first = band.starts[block];
    const int width = band.starts[block + 1] - first;
    const int top = band.first_row(block);
    solve_triangle("N", triangle, first, first + width, x);
    x.segment(top, first - top).noalias() -=
        triangle.block(top, first, first - top, width) * x.segment(first, width);
  }
  x.conservativeResize(x.size() - 1);
}

void solve_upper_adjoint(const Matrix& triangle, const Band& band, Vector& x) {
  for (int block = 0; block < band.blocks(); ++block) {
    const int first = band.starts[block];
    const int width = band.starts[block + 1] - first;
    const int top = band.first_row(block);
    x.segment(first, width).noalias() -=
        triangle.block(top, first, first - top, width).adjoint() * x.segment(top, first - top);
    solve_triangle("C", triangle, first, first + width, x);
  }
}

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

std::vector<double> singular_values(Matrix matrix) {
  const lapack_int m = size_of(matrix.rows());
  const lapack_int n = size_of(matrix.cols());
  std::vector<double> values(std::min(m, n));
  std::vector<double> unconverged(values.size());
  add_spare_column(matrix);
  require_success(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', m, n, matrix.data(), m, values.data(),
                                 nullptr, 1, nullptr, 1, unconverged.data()));
  return values;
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
