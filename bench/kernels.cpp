// bench_kernels [PLUGIN]: times the parts that a whole run does not show, for bench/table.py.
// With no plugin it times the unit alone. Each line is a name, a size and seconds.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <chrono>
#include <limits>

#include "algebra/dense.hpp"
#include "carillon/plugin/loader.hpp"
#include "carillon/run/threads.hpp"
#include "carillon/solve/solve.hpp"
#include "continuation/mode_problem.hpp"
#include "newton/mode_step.hpp"

namespace {

using namespace carillon;

void report(const char* name, int order, const std::function<void()>& work, int repeats = 2) {
  double best = std::numeric_limits<double>::infinity();
  for (int k = 0; k < repeats; ++k) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  fmt::print("{} {} {}\n", name, order, best);
}

constexpr int size = 2000;

void time_unit() {
  const Matrix a = Matrix::Random(size, size);
  Matrix product(size, size);
  report("unit", size, [&] {
    const int parts = thread_count(0);
    tbb::parallel_for(0, parts, [&](int part) {
      const int first = size * part / parts;
      const int count = size * (part + 1) / parts - first;
      product.middleCols(first, count).noalias() = a * a.middleCols(first, count);
    });
  });
}

void time_factorisations() {
  for (const int n : {1000, size}) {
    Matrix positive = Matrix::Random(n, n);
    positive.diagonal().setConstant(2.0 * n);
    report("cholesky", n, [&] {
      Matrix factor = positive;
      static_cast<void>(cholesky_in_place(factor));
    });
  }
}

void time_solves(const Theory& theory) {
  const ParameterValues point{0.9};
  const ModeProblem problem{{2, 2, 0, "polar"}, {}};
  const ModeResult rough = solve_mode(theory, {problem.label}, point, {.tolerance = 1e-4});
  const Complex scale = rough.expansion.scale;
  const Hole hole = neighbouring_hole(hole_at_origin(theory, {0}, {std::arg(scale)}),
                                      theory.model(point), point, 0);

  // N is the highest degree and the number of multipoles above l, as in the METRICS paper.
  for (const int order : {10, 15, 20, 25, 30}) {
    report("solve", order, [&] {
      static_cast<void>(problem.solve(hole, {order, order}, {scale},
                                      {rough.omega, as_series(rough.expansion)}, 1e-11));
    });
  }
  const ModeProblem unsplit{problem.label, {.parity_split = false}};
  for (const int order : {8, 12}) {
    const ModeSystem system = unsplit.system(hole, {order, order}, {scale}, rough.omega);
    const Vector v = system.layout().pack(as_series(rough.expansion), {scale});
    report(
        "dense_step", order,
        [&] {
          const GridOperator op = system.at(rough.omega);
          const Jacobian jacobian(op, frequency_derivative(system, rough.omega, v),
                                  pin_for(system, v));
          static_cast<void>(
              LeastSquares(LinearSolver::pseudo_inverse).step(jacobian, op.apply(v), 0));
        },
        1);
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count > 2) {
    fmt::print(stderr, "usage: bench_kernels [PLUGIN]\n");
    return 2;
  }
  use_single_threaded_blas();
  time_unit();
  if (count == 2) {
    time_factorisations();
    time_solves(*load_plugin(arguments[1]).theory);
  }
}
