// Is a metric in closed form that of a black hole, asymptotically flat or within a cosmological
// horizon, and where are its horizons?
#pragma once

#include <optional>

#include "tape/program.hpp"
#include "theory/recording.hpp"

namespace carillon::sdk {

class Survey {
 public:
  explicit Survey(Recording& recording);

  /// With the horizon, if the theory leaves that to be found. Throws Unsupported if there is none.
  [[nodiscard]] Bindings bind(const ParameterValues& values,
                              const BackgroundSolution* solution) const;
  /// The same, and also throws Unsupported for a metric that the method cannot treat.
  Bindings examine(const ParameterValues& values, const BackgroundSolution* solution) const;

  [[nodiscard]] bool finds_horizon() const { return finds_horizon_; }
  /// M in g_tt = -1 + 2 M / r.
  [[nodiscard]] double mass(const Bindings& bindings) const;

 private:
  /// Going inwards from `start`, where `sign` times g^rr first stops being positive. `offset` is
  /// the r at which the height is zero.
  [[nodiscard]] std::optional<double> first_zero(const Bindings& bindings, double offset,
                                                 double start, double sign) const;
  [[nodiscard]] double outermost_zero(const Bindings& bindings, double offset) const;
  /// r at the cosmological horizon, or 0 for a metric that is flat far away. Throws if neither.
  [[nodiscard]] double outer_horizon(const Bindings& bindings, double offset) const;
  void require_killing_horizon(const Bindings& bindings, double radius, double height) const;
  void require_flat(const Bindings& bindings) const;
  void require_regular(const Bindings& bindings) const;
  void require_smooth_exterior(const Bindings& bindings, double latitude) const;
  void require_some_horizon(Bindings& bindings) const;

  bool has_unknowns_;
  bool finds_horizon_;
  Program radius_;
  /// 1 / g_rr and its slope.
  Program radial_;
  /// Five measures of the departure from flat space.
  Program far_;
  /// N^2, 1 / g_rr, kappa^2 and Omega.
  Program near_;
  /// The circumference of a small circle about the axis, over 2 pi times its radius, squared.
  Program cone_;
  /// Four functions that must be positive outside the horizon, each followed by its slope.
  Program exterior_;
};

}  // namespace carillon::sdk
