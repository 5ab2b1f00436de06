// A plan's grid as lines along one parameter, and the charts drawn along them.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "plot/figure.hpp"

namespace carillon {

struct SweepLine {
  /// The values of the other parameters that vary, as "b = 0.1, c = 2".
  std::string name;
  /// Indices into the grid, by rising value of the swept parameter.
  std::vector<std::size_t> points;
};

struct Sweep {
  /// The real parameter that takes the most values; unset if none varies.
  std::optional<std::size_t> parameter;
  std::vector<SweepLine> lines;
  /// The parameters that do not vary, as "At d = 1."; empty if there are none.
  std::string fixed;
};

[[nodiscard]] Sweep find_sweep(const Plan& plan);

struct Sample {
  plot::Point point;
  bool converged = true;
};

/// Gives nothing for a point of the grid that has no value.
using Sampler = std::function<std::optional<Sample>(std::size_t subject, std::size_t point)>;

/// Fills the chart of `frame` with one curve for each subject on each line. Curves too many to
/// tell apart go on to further figures, and the series already in `frame` stand in each.
[[nodiscard]] std::vector<plot::Figure> sweep_figures(const plot::Figure& frame, const Sweep& sweep,
                                                      const std::vector<std::string>& subjects,
                                                      const Sampler& sampler);

void append(std::vector<plot::Figure>& figures, std::vector<plot::Figure> more);

}  // namespace carillon
