// The fast step against the dense pseudo-inverse, and the matrix-free operator against its matrix.
#include "continuation/origin.hpp"
#include "newton/mode_step.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

/// Schwarzschild's mode as a poor first iterate on a rotating hole.
struct Start {
  explicit Start(Resolution resolution)
      : rest(mode_at_origin(*kerr.theory, problem, {0})),
        hole(neighbouring_hole(rest.hole, kerr.theory->model({0.13}), {0.13}, 0)),
        system(problem.system(hole, resolution, problem.contour(hole), omega)),
        v(system.layout().pack(rest.solution.expansion, system.contour())) {}

  Setup kerr{"gr_kerr"};
  ModeProblem problem{{2, 1, 0, "axial"}, {}};
  Complex omega{0.379, -0.087};
  ModeState rest;
  Hole hole;
  ModeSystem system;
  Vector v;
};

void check_step(Resolution resolution) {
  const Start start(resolution);
  const GridOperator op = start.system.at(start.omega);
  const auto step_by = [&](LinearSolver method) {
    Vector v = start.v;
    ModeStepper stepper(start.system, v, method);
    ModeStep step = stepper.step(op, start.omega, v).value();
    CHECK(stepper.rank_deficit() ==
          (method == LinearSolver::pseudo_inverse ? std::optional(0) : std::nullopt));
    return step;
  };
  const ModeStep dense = step_by(LinearSolver::pseudo_inverse);
  REQUIRE(std::abs(dense.omega) > 1e-3);
  for (const LinearSolver method : {LinearSolver::iterative, LinearSolver::qr}) {
    const ModeStep fast = step_by(method);
    CHECK(fast.omega == near(dense.omega, 1e-6 * std::abs(dense.omega)));
    CHECK(op.apply(fast.coefficients - dense.coefficients).norm() <
          1e-4 * op.apply(dense.coefficients).norm());
  }
}

}  // namespace

TEST_CASE("the fast step is the Moore-Penrose step") { check_step({9, 2}); }

TEST_CASE("so is the step of a system too large for QR to stand in for its Gram matrix" *
          doctest::test_suite("slow")) {
  REQUIRE(Start({23, 6}).v.size() > largest_for_eager_qr);
  check_step({23, 6});
}

TEST_CASE("sum factorisation gives the products and the Gram matrix of the dense Jacobian") {
  const Start start({6, 2});
  REQUIRE(start.system.contour().thickness > 0);
  const GridOperator op = start.system.at(start.omega);
  const Jacobian jacobian(
      op, Matrix::Random(op.rows(), 1),
      Pin{start.system.layout().series()[2], Vector::LinSpaced(7, 1, Complex(0.3, 0.8))});
  const Matrix whole = jacobian.dense();
  const Matrix dense = whole.topRows(op.rows());
  const Vector x = Vector::Random(dense.cols());
  const Vector y = Vector::Random(dense.rows());
  const double size = dense.norm();
  CHECK((jacobian.apply(x) - dense * x).norm() < 1e-13 * size);
  CHECK((jacobian.apply_adjoint(y) - dense.adjoint() * y).norm() < 1e-13 * size);
  const Matrix gram = whole.adjoint() * whole;
  const Matrix difference = (jacobian.gram() - gram).triangularView<Eigen::Upper>();
  CHECK(difference.norm() < 1e-13 * gram.norm());
}

TEST_CASE("the pseudo-inverse counts a repeated column, and splits the step between the two") {
  const Start start({6, 1});
  const GridOperator op = start.system.at(start.omega);
  const Vector column = Vector::Random(op.rows());
  LeastSquares solver(LinearSolver::pseudo_inverse);
  const Vector step = solver.step(Jacobian(op, column.replicate(1, 2)), -column, 0);
  CHECK(solver.rank_deficit() == 1);
  CHECK(step[op.columns()] == near(0.5, 1e-8));
  CHECK(step[op.columns() + 1] == near(0.5, 1e-8));
}

TEST_CASE("every solver, with the parity split or without, finds the mode" *
          doctest::test_suite("slow")) {
  for (const LinearSolver method :
       {LinearSolver::iterative, LinearSolver::qr, LinearSolver::pseudo_inverse}) {
    for (const bool split : {true, false}) {
      const SolverOptions options{
          .tolerance = 1e-7, .linear_solver = method, .parity_split = split};
      const ModeResult mode = Setup("gr_kerr").sweep({{2, 2, 0, "polar"}}, {0.23}, options).front();
      INFO("method ", static_cast<int>(method), ", split ", split);
      check_honest(mode, test::leaver_frequency(-2, 2, 2, 0, 0.23));
    }
  }
}

}  // namespace carillon::testing
