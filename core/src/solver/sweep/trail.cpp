#include "sweep/trail.hpp"

#include <cmath>
#include <utility>

namespace carillon {
namespace {

/// If the square of the clearance falls by a smaller share, the hole is nowhere near extremal.
constexpr double least_closing = 0.01;

}  // namespace

Trail::Trail(const ModeFollower& start, double end) : followers_{{0, start}} {
  ModeFollower follower = start;
  try {
    follower.advance_to(end, [&] { leave(follower, true); });
  } catch (...) {
    // The rows that lie beyond will meet the cause again, and name it.
    leave(follower, true);
  }
}

ModeState Trail::reach(double t, bool stay) {
  ModeFollower follower = std::prev(followers_.upper_bound(t))->second;
  try {
    follower.advance_to(t);
  } catch (...) {
    // It remembers a dead end, which the rows behind this one then need not find again.
    leave(follower, stay);
    throw;
  }
  leave(follower, stay);
  return follower.state();
}

void Trail::leave(const ModeFollower& follower, bool stay) {
  if (passing_) {
    followers_.erase(*std::exchange(passing_, std::nullopt));
  }
  if (followers_.insert_or_assign(follower.position(), follower).second && !stay) {
    passing_ = follower.position();
  }
}

// omega has a branch point where the horizons meet, at a distance T. Near it the clearance goes as
// sqrt(T^2 - t^2), and so does omega's singular part, which in asin(t / T) is analytic. T is
// extrapolated from the two ends of the trail. A wrong one costs solves, and no accuracy.
std::vector<double> Trail::smoothed(std::vector<double> distances) const {
  const auto clearance = [](const auto& entry) { return entry.second.hole().horizon().clearance; };
  const double share = clearance(*followers_.rbegin()) / clearance(*followers_.begin());
  if (const double closing = 1 - share * share; closing > least_closing) {
    for (double& t : distances) {
      t = std::asin(t / length() * std::sqrt(closing));
    }
  }
  return distances;
}

}  // namespace carillon
