// The last few holes of a leg, from which Newton's method gets its start for the next.
#pragma once

#include <deque>

#include "background/hole.hpp"

namespace carillon {

class HoleHistory {
 public:
  /// All are of one model. A hole in closed form is ignored.
  void add(double t, const Hole& hole);

  /// What the parabola through them adds to the last, at `t`.
  [[nodiscard]] Trend trend(double t) const;

 private:
  struct Visit {
    double t = 0;
    std::shared_ptr<const Background> background;
  };

  std::deque<Visit> visits_;
};

}  // namespace carillon
