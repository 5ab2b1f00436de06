// The true roots of one family and multipole on a spherical hole, among the artefacts of a finite
// series. A family may hold several polarisations, so a search does not end at its first root.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "continuation/mode_problem.hpp"

namespace carillon {

class Census {
 public:
  /// Why a root is not of the sort that is counted; empty if it is.
  using Objection = std::function<std::string(Complex omega)>;

  /// The user's contour and exponents are for the result; the count uses the default ones.
  explicit Census(const ModeLabel& label) : problem_{label, {}} {}

  struct Candidate : Eigenpair {
    /// The distance to the nearest other.
    double room = 0;
  };

  /// Approximate roots within `radius` of the centre, some of them spurious.
  [[nodiscard]] std::vector<Candidate> candidates(const Hole& hole, Complex centre, double radius,
                                                  int degree) const;

  /// Counts the root that a candidate leads to, if it is true and new. Returns whether it has.
  bool consider(const Hole& hole, const Candidate& candidate, int degree,
                const Objection& objection);

  /// In the order in which they were found.
  [[nodiscard]] const std::vector<NewtonResult>& roots() const { return roots_; }

  /// From a root to the nearest other, if that is near enough to be mistaken for it on this hole,
  /// and otherwise infinite.
  [[nodiscard]] double gap_of(const NewtonResult& root, const Hole& hole) const;

 private:
  [[nodiscard]] bool is_counted(const Hole& hole, const Eigenpair& root) const;

  ModeProblem problem_;
  std::vector<NewtonResult> roots_;
};

}  // namespace carillon
