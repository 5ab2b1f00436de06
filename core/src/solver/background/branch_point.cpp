#include "background/branch_point.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "background/background_system.hpp"
#include "background/pencil.hpp"

namespace carillon {
namespace {

constexpr Resolution coarsest{10, 4};
constexpr Resolution growth{6, 4};
/// The last of these has some 400 unknowns in one field, and takes a second.
constexpr int most_raises = 4;
/// A Jacobian that is not linear in the parameter needs a few more rounds at that resolution.
constexpr int most_rounds = 9;
/// Relative. Each raise gains some three digits, so the last value is far better than this change.
constexpr double settled = 1e-7;
/// A root that still moves by more than this is none.
constexpr double unsettled = 1e-2;
/// Of the distance to the value wanted: an error that leaves the amplitude of the hair nearly
/// right.
constexpr double harmless = 1e-2;
/// The step of the difference in the parameter, relative to its value.
constexpr double difference_step = 1e-4;
/// A column that changes by less than this share of its size, for a unit of the parameter, does
/// not.
constexpr double rounding = 1e-8;

struct Estimate {
  double value = 0;
  ContourSeries hair;
};

/// With the Jacobian taken to be linear in the parameter, about `near`.
std::optional<Estimate> estimate(const Hole& trunk, std::size_t parameter, double origin,
                                 double near, Resolution resolution) {
  const Contour contour = trunk.background->expansion.contour;
  BackgroundSystem system(*trunk.model->find<BackgroundEquations>(), resolution, contour);
  const auto jacobian = [&](double value) {
    ParameterValues values = trunk.values;
    values[parameter] = value;
    const auto linear = system.linearize(values, *trunk.background);
    if (!linear) {
      throw NoBackground();
    }
    return linear->op.dense();
  };
  const double distance = near - origin;
  const Matrix here = jacobian(near);
  const Matrix slope = (here - jacobian(near - difference_step * distance)) / difference_step;

  // Only the hair feels the parameter, and on the trunk it has equations of its own.
  const Layout& layout = system.collocation().layout;
  std::vector<int> hairy;
  for (const Series& series : layout.series()) {
    if (slope.middleCols(series.offset, series.size).norm() >
        rounding * here.middleCols(series.offset, series.size).norm()) {
      hairy.push_back(series.field);
    }
  }
  std::vector<Eigen::Index> columns;
  for (const Series& series : layout.series()) {
    for (int n = 0; n < series.size && std::ranges::count(hairy, series.field) > 0; ++n) {
      columns.push_back(series.offset + n);
    }
  }
  if (columns.empty()) {
    return std::nullopt;
  }
  const Matrix own = here(Eigen::seqN(0, here.rows()), columns);
  std::vector<Eigen::Index> rows;
  for (Eigen::Index row = 0; row < own.rows(); ++row) {
    if (own.row(row).norm() > rounding) {
      rows.push_back(row);
    }
  }
  const std::optional<PencilRoot> root =
      least_positive_root(here(rows, columns) - slope(rows, columns), slope(rows, columns));
  if (!root) {
    return std::nullopt;
  }
  Vector hair = Vector::Zero(layout.size());
  hair(columns) = root->v;
  return Estimate{origin + root->tau * distance, layout.unpack(hair, contour)};
}

}  // namespace

std::optional<BranchPoint> find_branch_point(const Hole& trunk, std::size_t parameter,
                                             double origin) {
  const double wanted = trunk.values[parameter];
  const bool spherical = trunk.is_spherical();
  Resolution resolution{coarsest.radial_degree, spherical ? 0 : coarsest.angular_width};
  std::optional<BranchPoint> found;
  bool is_resolved = false;
  for (int round = 0; round < most_rounds; ++round) {
    std::optional<Estimate> next =
        estimate(trunk, parameter, origin, found ? found->value : wanted, resolution);
    if (!next && round >= most_raises) {
      return std::nullopt;
    }
    if (next) {
      const double change =
          found ? std::abs(next->value - found->value) : std::numeric_limits<double>::infinity();
      is_resolved = is_resolved || change < harmless * std::abs(wanted - next->value);
      found = {next->value, change, std::move(next->hair),
               is_resolved ? found->resolution : resolution};
      if (change < settled * std::abs(found->value - origin)) {
        break;
      }
    }
    if (round < most_raises) {
      resolution = {resolution.radial_degree + growth.radial_degree,
                    spherical ? 0 : resolution.angular_width + growth.angular_width};
    }
  }
  return found && found->error < unsettled * std::abs(found->value - origin) ? found : std::nullopt;
}

}  // namespace carillon
