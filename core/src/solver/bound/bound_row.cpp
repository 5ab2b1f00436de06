#include "bound/bound_row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bound/bound_theory.hpp"
#include "continuation/error_model.hpp"
#include "continuation/refinement.hpp"

namespace carillon {
namespace {

/// The share of Im omega that the error aims at, and the least error worth aiming at, over omega.
constexpr double share_of_growth = 1e-4;
constexpr double finest_error = 1e-14;
/// What rounding leaves in omega, over omega: its square is set against the mass's.
constexpr double rounding_of_omega = 2e-15;
/// In label radii: the largest error with which a state keeps its label.
constexpr double largest_error = 0.2;

// Most of the error arises far from the hole, where the problem is real, and stays in Re omega.
// What reaches Im omega is read from its scatter over further solves, each finer by this.
constexpr int further_solves = 3;
constexpr Resolution further_step{2, 1};
constexpr int most_unknowns = 1500;
/// Four values that scatter at random lie within a sixth of their error once in a thousand times.
constexpr double scatters_in_error = 6;
/// Rounding in the horizon's own quantities is common to all the solves. These are its shares of
/// Im omega and of omega.
constexpr double common_share = 1e-9;
constexpr double common_rounding = 1e-18;

class Finisher {
 public:
  Finisher(const ModeProblem& problem, const ModeState& tracked)
      : problem_(&problem),
        fixed_(problem.options.radial_degree || problem.options.angular_width),
        slope_(std::abs(principal_number(tracked.hole).slope(tracked.solution.omega))),
        refined_(refined_to(tracked, problem.options.tolerance)) {}

  /// The growth rate is known only once it has been resolved, so the goal may fall twice.
  void resolve_growth() {
    for (int round = 0; round < 2 && !fixed_ && std::isfinite(error()); ++round) {
      const double goal =
          std::max(share_of_growth * std::abs(omega().imag()), finest_error * std::abs(omega()));
      if (error() <= 2 * goal) {
        return;
      }
      Refined finer = refined_to(refined_.state, goal);
      const bool reached = finer.error * slope_ <= goal;
      if (finer.error < refined_.error) {
        refined_ = std::move(finer);
      }
      if (!reached) {
        return;
      }
    }
  }

  [[nodiscard]] ModeResult row() const {
    const ModeState& state = refined_.state;
    problem_->require_valid_contour(state);
    if (!std::isfinite(error()) ||
        (!fixed_ && refined_.error > largest_error * label_radius(state.hole))) {
      throw std::runtime_error("the frequency does not settle as the resolution grows");
    }
    ModeResult result{.status = Status::converged,
                      .omega = omega(),
                      .error = error(),
                      .expansion = as_expansion(state.solution.expansion),
                      .solves = refined_.solves,
                      .contour = state.solution.expansion.contour,
                      .im_error = im_error()};
    for (SolveRecord& solve : result.solves) {
      std::ranges::transform(solve.omegas, solve.omegas.begin(),
                             [&](Complex w) { return omega_of(w); });
    }
    if (result.error > problem_->options.tolerance) {
      result.status = Status::inaccurate;
      result.message = fmt::format(
          "the error {:.1e} is above the tolerance {:.1e}: {}", result.error,
          problem_->options.tolerance,
          fixed_ ? "the resolution is fixed" : "more resolution does not help, or does not fit");
    }
    return result;
  }

 private:
  [[nodiscard]] Refined refined_to(const ModeState& start, double error) const {
    ModeProblem in_w = *problem_;
    in_w.options.tolerance = error / slope_;
    return refine_as_asked(in_w, start);
  }

  [[nodiscard]] Complex omega_of(Complex w) const {
    return principal_number(refined_.state.hole).omega(w);
  }
  [[nodiscard]] Complex omega() const { return omega_of(refined_.state.solution.omega); }
  [[nodiscard]] double error() const {
    return refined_.error * slope_ + rounding_of_omega * std::abs(omega());
  }

  /// A numerical hole's truncation would be common to all the solves.
  [[nodiscard]] double im_error() const {
    const Hole& hole = refined_.state.hole;
    NewtonResult last = refined_.state.solution;
    const double growth = omega().imag();
    if (fixed_ || hole.truncation > 0 || error() <= 2 * share_of_growth * std::abs(growth)) {
      return error();
    }
    double lowest = growth;
    double highest = growth;
    for (int count = 0; count < further_solves; ++count) {
      Resolution finer = last.record.resolution + further_step;
      finer.angular_width = last.record.resolution.angular_width > 0 ? finer.angular_width : 0;
      if (unknowns_at(finer, last.record) > most_unknowns) {
        return error();
      }
      last = problem_->solve(hole, finer, last.expansion.contour, last, 0);
      trace(hole, "refine", last, "for the scatter of Im omega");
      if (!last.converged) {
        return error();
      }
      lowest = std::min(lowest, omega_of(last.omega).imag());
      highest = std::max(highest, omega_of(last.omega).imag());
    }
    return std::min(error(), scatters_in_error * (highest - lowest) +
                                 common_share * std::abs(growth) +
                                 common_rounding * std::abs(omega()));
  }

  const ModeProblem* problem_;
  bool fixed_;
  /// |d omega / dw|.
  double slope_;
  Refined refined_;
};

}  // namespace

ModeResult finish_bound_state(const ModeProblem& problem, const ModeState& tracked) {
  Finisher finisher(problem, tracked);
  finisher.resolve_growth();
  return finisher.row();
}

}  // namespace carillon
