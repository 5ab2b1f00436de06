// The Moore-Penrose step: the x that minimises |J x + f|.
//
// A triangular factor R, with R^H R close to J^H J, preconditions conjugate gradients on the true
// J. The factor only sets the speed, so one serves for several Newton steps, and it may come from
// the normal equations unless J is so ill-conditioned that those lose its weakest directions.
#pragma once

#include <optional>

#include "algebra/linear_map.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// QR costs ten times as much. A larger system gets a Gram matrix shifted above its rounding, and
/// leaves its few weakest directions to the iteration.
inline constexpr int largest_for_eager_qr = 300;

/// For so many columns, in the units of algebra/work.hpp.
[[nodiscard]] double factorisation_work(int columns);

struct Projection {
  Vector step;
  /// f + J step.
  Vector remainder;
  /// False if rounding kept the iteration from its goal.
  bool complete = false;
};

class LeastSquares {
 public:
  /// With a `reach`, the factor is first that of a band of the Gram matrix, which is far cheaper.
  /// The band is widened if it does not serve.
  explicit LeastSquares(LinearSolver method, std::optional<int> reach = {})
      : method_(method), reach_(reach) {}

  /// The iterative method stops when the gradient has fallen by `accuracy`.
  [[nodiscard]] Vector step(const LinearMap& jacobian, const Vector& residual, double accuracy);

  /// The same for a J of full rank, until the cosine between its range and the remainder is below
  /// `orthogonality`.
  [[nodiscard]] Projection project(const LinearMap& jacobian, const Vector& residual,
                                   double orthogonality);

  /// For a J that has changed so much that the old factor is not worth trying.
  void discard_factor() { triangle_ = Matrix(); }
  /// For a step that proved poor. False if it did not come from a band.
  [[nodiscard]] bool give_up_band();
  [[nodiscard]] int factorisations() const { return factorisations_; }

  [[nodiscard]] std::optional<int> rank_deficit() const { return rank_deficit_; }

 private:
  /// The gradient to reach, as a share of the first gradient and of the remainder. Either will do.
  struct Goal {
    double of_gradient = 0;
    double of_remainder = 0;
  };

  [[nodiscard]] Projection solve(const LinearMap& jacobian, const Vector& residual, Goal goal);
  void factorise(const LinearMap& jacobian);
  /// Widens the band, or else goes over to QR if J is small enough. False if neither is left.
  [[nodiscard]] bool fall_back();
  [[nodiscard]] Band band_for(const LinearMap& jacobian) const;
  [[nodiscard]] bool factorise_gram(const LinearMap& jacobian);
  [[nodiscard]] Vector precondition(Vector x) const;
  [[nodiscard]] Vector precondition_adjoint(Vector x) const;
  /// It perseveres only with a `fresh` factor, since renewing an old one is cheaper.
  [[nodiscard]] Projection iterate(const LinearMap& jacobian, const Vector& residual, Goal goal,
                                   bool fresh) const;

  LinearSolver method_;
  std::optional<int> reach_;
  bool by_gram_ = method_ == LinearSolver::iterative;
  /// The factor is that of J with its columns multiplied by `column_scales_`.
  Eigen::VectorXd column_scales_;
  Matrix triangle_;
  Band band_;
  int factorisations_ = 0;
  std::optional<int> rank_deficit_;
};

}  // namespace carillon
