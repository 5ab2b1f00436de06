// The accurate holes of a run, each solved once for all its modes.
//
// A result must not depend on which mode came first, so a stored hole owes nothing to the one that
// was followed. It starts from the plugin's own guess at its point, on a rounded route, and rises
// through a fixed ladder of resolutions. It stands in for the followed hole only if the two agree.
// Where they do not, as on a side branch or near the end of one, each mode solves its own.
#pragma once

#include <map>
#include <mutex>
#include <tuple>
#include <vector>

#include "background/hole.hpp"

namespace carillon {

class HoleStore {
 public:
  /// Unless the user has given the angle, routes are rounded, so that more modes share one.
  explicit HoleStore(bool keeps_angle) : keeps_angle_(keeps_angle) {}

  /// As the free function does, though perhaps on a slightly different contour. Any thread may call
  /// it, from within oneTBB's isolation.
  [[nodiscard]] Hole sharpened(const Hole& hole, double accuracy);

 private:
  struct Rung {
    std::shared_ptr<const Background> background;
    Route route;
    double truncation = 0;
  };
  struct Ladder {
    std::mutex mutex;
    std::vector<Rung> rungs;
    /// Whether the next rung has been tried in vain.
    bool has_ended = false;
  };

  [[nodiscard]] std::shared_ptr<Ladder> ladder_for(const ParameterValues& values,
                                                   const Route& route);
  /// The lowest rung that is accurate enough, in the model of `like`.
  [[nodiscard]] static std::optional<Hole> climb(Ladder& ladder, const Hole& like,
                                                 const Route& route, double accuracy);

  bool keeps_angle_;
  std::mutex mutex_;
  std::map<std::tuple<ParameterValues, double, double>, std::shared_ptr<Ladder>> ladders_;
};

}  // namespace carillon
