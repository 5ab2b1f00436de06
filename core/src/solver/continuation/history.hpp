// The last few solves of a mode along a leg, from which the next is predicted.
#pragma once

#include <deque>

#include "continuation/mode_problem.hpp"

namespace carillon {

class History {
 public:
  struct Visit {
    double t = 0;
    NewtonResult solution;
  };

  History(double t, NewtonResult solution) : visits_{{t, std::move(solution)}} {}

  [[nodiscard]] const Visit& last() const { return visits_.back(); }

  /// omega by a polynomial through the visits, and the eigenfunction by a straight line.
  [[nodiscard]] Eigenpair predict(double t) const;

  /// Keeps the multiple of the eigenfunction that is closest to the last.
  void add(const ModeProblem& problem, double t, NewtonResult solution);

 private:
  std::deque<Visit> visits_;
};

}  // namespace carillon
