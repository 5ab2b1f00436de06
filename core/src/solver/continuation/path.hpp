// The route along which labels are carried from the origin of the parameters to a point. Its first
// leg switches on every real parameter but the first, together and in proportion; its second leg
// switches on the first, the rotation. The route depends on the point alone, so a mode's label does
// not depend on the rest of the grid.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "background/hole.hpp"
#include "carillon/interface/theory.hpp"

namespace carillon {

/// The straight line start + t direction, within one model.
struct Leg {
  const Description* description = nullptr;
  std::shared_ptr<const Model> model;
  ParameterValues start;
  ParameterValues direction;
  /// If set, it gives the hole at t from one nearby. The leg then only starts and ends as the line
  /// does, and has this length.
  std::function<Hole(const Hole& near, double t, double accuracy)> solve{};
  double length = 0;
  /// If set, it gives the hole at t = 0 on the real axis, where the end of a branch shows best.
  std::function<Hole()> plain_start{};

  [[nodiscard]] ParameterValues at(double t) const;
  /// The largest change of a parameter for a unit of t.
  [[nodiscard]] double speed() const;
  /// "spin = 0.7": the parameters that move along the leg.
  [[nodiscard]] std::string describe(double t) const;
};

[[nodiscard]] std::optional<std::size_t> rotation_parameter(const Description& description);

/// `point` with every real parameter at its origin.
[[nodiscard]] ParameterValues origin_of(const Description& description, ParameterValues point);

/// `point` with the rotation at its origin.
[[nodiscard]] ParameterValues at_rest(const Description& description, ParameterValues point);

/// From the origin at t = 0 to at_rest(point) at t = 1; empty if those are the same.
[[nodiscard]] std::optional<Leg> coupling_leg(const Theory& theory, const ParameterValues& point);

/// From at_rest(point) towards `point`, with t the distance in the rotation; empty likewise.
[[nodiscard]] std::optional<Leg> rotation_leg(const Theory& theory, const ParameterValues& point);

/// The signed distance of the rotation from its origin.
[[nodiscard]] double rotation_of(const Description& description, const ParameterValues& point);

}  // namespace carillon
