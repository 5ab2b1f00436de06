// The Moore-Penrose step for A(omega) v = 0, with the horizon value of one series of v held fixed:
//
//   (dv, domega) = -pinv([A, b]) A v,   b = A'(omega) v.
//
// It is taken from a relaxed v, the best at the present omega. Then f = A v is orthogonal to the
// range of A, and with y = -pinv(A) b and c = b + A y,
//
//   domega = -(c^H f) / (c^H c),   dv = domega y.
//
// Only c decides omega. For overtones it is a millionth of b, so b must come from a relaxed v, and
// the factorisation is much better conditioned without it.
#pragma once

#include "algebra/least_squares.hpp"
#include "discrete/mode_system.hpp"
#include "newton/jacobian.hpp"

namespace carillon {

struct ModeStep {
  Vector coefficients;
  Complex omega;
  /// 1 / |c|: the most that a residual of unit norm can move omega.
  double sensitivity = 0;
  /// |f|.
  double residual = 0;
  /// c / |c|^2: how far a unit of residual in each row moves omega.
  Vector influence;
};

class ModeStepper {
 public:
  /// `like` decides which series is held. The system must outlive this.
  ModeStepper(const ModeSystem& system, const Vector& like, LinearSolver method);

  /// Makes v the best at the frequency of `op`, and returns its residual.
  Vector relax(const GridOperator& op, Vector& v);

  /// Says that the next operator is at a frequency this far from the last.
  void note_move(double distance);

  /// Relaxes v, and gives the step from there; `op` is A(omega). Empty if c is lost in rounding:
  /// the step would then be too short, and any omega would pass for a root.
  [[nodiscard]] std::optional<ModeStep> step(const GridOperator& op, Complex omega, Vector& v);

  [[nodiscard]] std::optional<int> rank_deficit() const { return dense_.rank_deficit(); }

 private:
  [[nodiscard]] Projection project(const Jacobian& jacobian, const Vector& values);

  const ModeSystem* system_;
  Pin pin_;
  LinearSolver method_;
  LeastSquares projector_;
  LeastSquares dense_{LinearSolver::pseudo_inverse};
  /// The last y, from which the next is sought.
  Vector tangent_;
  /// The cosine to which remainders are made orthogonal to the range of A.
  double orthogonality_;
  /// How far omega has moved since the factor was made, and how far it is expected to serve.
  double drift_ = 0;
  double range_of_factor_;
};

/// The series of v that is largest at the horizon, among the central multipoles.
[[nodiscard]] Pin pin_for(const ModeSystem& system, const Vector& v);

/// A'(omega) v.
[[nodiscard]] Vector frequency_derivative(const ModeSystem& system, Complex omega,
                                          const Vector& coefficients);

}  // namespace carillon
