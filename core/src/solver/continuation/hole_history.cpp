#include "continuation/hole_history.hpp"

namespace carillon {
namespace {

constexpr std::size_t most_visits = 3;
/// Further ahead than this many times the gap between two visits, their errors would rule.
constexpr double furthest_reach = 5;

}  // namespace

void HoleHistory::add(double t, const Hole& hole) {
  if (hole.background) {
    visits_.push_back({t, hole.background});
  }
  if (visits_.size() > most_visits) {
    visits_.pop_front();
  }
}

Trend HoleHistory::trend(double t) const {
  std::vector<Visit> used;
  for (auto each = visits_.rbegin(); each != visits_.rend(); ++each) {
    if (used.empty() || t - used.front().t < furthest_reach * (used.back().t - each->t)) {
      used.push_back(*each);
    }
  }
  Trend trend;
  for (std::size_t k = 0; k < used.size() && used.size() > 1; ++k) {
    double weight = 1;
    for (std::size_t j = 0; j < used.size(); ++j) {
      weight *= j == k ? 1 : (t - used[j].t) / (used[k].t - used[j].t);
    }
    trend.emplace_back(k == 0 ? weight - 1 : weight, used[k].background);
  }
  return trend;
}

}  // namespace carillon
