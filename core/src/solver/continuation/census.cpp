#include "continuation/census.hpp"

#include <algorithm>
#include <limits>

#include "continuation/error_model.hpp"
#include "newton/root_search.hpp"

namespace carillon {
namespace {

/// Room for the roots of one disc, and for the spurious ones among them.
constexpr int krylov_dimension = 30;

// A candidate is confirmed by a finer solve, from a displaced start. All are in label radii.
constexpr int confirming_degrees = 4;
constexpr double displacement = 0.04;
/// It must return to within this.
constexpr double largest_change = 0.02;
/// What the residual leaves open, and rounding, must stay below these.
constexpr double most_left_open = 0.2;
constexpr double most_rounding = 0.05;
/// One that leaves at most this open may only be short of degrees, and gets so many more, once.
/// To drop it would give its number to the next.
constexpr double promising = 5;
constexpr int degrees_for_second_chance = 7;

/// Two solves of one root lie within this, in label radii, and within this angle.
constexpr double same_frequency = 0.1;
constexpr double same_shape = 0.1;
/// A root within this many label radii could be mistaken for another.
constexpr double within_reach = 2;

double left_open(const NewtonResult& root) { return root.residual * root.sensitivity; }

/// A true root draws Newton's method back to it.
std::string doubt_about(const NewtonResult& root, const NewtonResult& finer, double radius) {
  if (!finer.converged || !(std::abs(finer.omega - root.omega) < largest_change * radius)) {
    return "it moves with the resolution";
  }
  if (left_open(finer) >= most_left_open * radius) {
    return "its residual is too large";
  }
  return rounding_error(finer) < most_rounding * radius ? "" : "rounding hides it";
}

}  // namespace

std::vector<Census::Candidate> Census::candidates(const Hole& hole, Complex centre, double radius,
                                                  int degree) const {
  const std::vector<Eigenpair> found =
      candidate_roots(problem_.system(hole, {degree, 0}, problem_.contour(hole), centre), centre,
                      radius, krylov_dimension);
  std::vector<Candidate> result;
  for (const Eigenpair& own : found) {
    Candidate& candidate = result.emplace_back(Candidate{own, radius});
    for (const Eigenpair& other : found) {
      const double distance = std::abs(other.omega - own.omega);
      candidate.room = &other == &own ? candidate.room : std::min(candidate.room, distance);
    }
  }
  return result;
}

bool Census::consider(const Hole& hole, const Candidate& candidate, int degree,
                      const Objection& objection) {
  if (is_counted(hole, candidate)) {
    return false;
  }
  const double radius = label_radius(hole);
  // The start must stay nearer to this root than to a close neighbour.
  const double reach = std::min(radius, candidate.room);
  const auto polish = [&](const Eigenpair& start, int size) {
    return problem_.solve(hole, {size, 0}, start.expansion.contour, start, rough_precision * reach);
  };
  NewtonResult root = polish(candidate, degree);
  trace(hole, "count", root, root.converged ? "a candidate" : "dropped: no root");
  for (bool first = true; root.converged; first = false) {
    const NewtonResult finer =
        polish({root.omega + displacement * reach, root.expansion}, degree + confirming_degrees);
    std::string doubt = doubt_about(root, finer, radius);
    const bool unresolved = !doubt.empty();
    if (doubt.empty()) {
      doubt = is_counted(hole, finer) ? "it is counted already" : objection(finer.omega);
    }
    if (doubt.empty() &&
        leading_family(hole.model->field_set(), finer.expansion) != problem_.label.family) {
      doubt = "it is of another family";
    }
    trace(hole, "count", finer, doubt.empty() ? "confirmed" : "dropped: " + doubt);
    if (doubt.empty()) {
      roots_.push_back(std::move(root));
      return true;
    }
    if (!first || !unresolved || !finer.converged || !(left_open(finer) < left_open(root)) ||
        !(left_open(finer) < promising * radius)) {
      break;
    }
    degree += degrees_for_second_chance;
    root = polish(finer, degree);
  }
  return false;
}

double Census::gap_of(const NewtonResult& root, const Hole& hole) const {
  double gap = std::numeric_limits<double>::infinity();
  for (const NewtonResult& other : roots_) {
    const double distance = std::abs(other.omega - root.omega);
    gap = distance > 0 && distance < within_reach * label_radius(hole) ? std::min(gap, distance)
                                                                       : gap;
  }
  return gap;
}

bool Census::is_counted(const Hole& hole, const Eigenpair& root) const {
  return std::ranges::any_of(roots_, [&](const NewtonResult& known) {
    return std::abs(known.omega - root.omega) < same_frequency * label_radius(hole) &&
           problem_.misalignment(known.expansion, root.expansion) < same_shape;
  });
}

}  // namespace carillon
