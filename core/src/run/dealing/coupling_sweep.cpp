#include "dealing/coupling_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "continuation/path.hpp"
#include "solve/admission.hpp"
#include "solve/modes.hpp"
#include "store/row_bytes.hpp"
#include "sweep/line.hpp"

namespace carillon {
namespace {

/// Smaller than along a track, since these nodes are interpolated themselves, and so come nearer to
/// their goal than solves do.
constexpr double share_for_nodes = 0.35;

class BundlePlanner final : public Planner {
 public:
  BundlePlanner(const Plan& plan, std::size_t coupling, const Job& bundle, bool details)
      : plan_(plan), coupling_(coupling), pass_(bundle.pass) {
    const ModeRequest& mode = plan.modes.at(pass_);
    const double origin = plan.theory->description().parameters.at(coupling).origin;
    // A line keeps to one side of the origin, where labels start and mixtures are born.
    std::map<ParameterValues, std::map<double, std::size_t>> points_of_line;
    for (const std::size_t point : bundle.points) {
      ParameterValues key = plan.grid[point];
      const double offset = key[coupling] - origin;
      key[coupling] = std::copysign(1.0, offset);
      const bool is_on_line =
          offset != 0 && !(point == 0 && mode.guess) &&
          may_interpolate(*plan.theory, mode.label, plan.grid[point], plan.solver, plan.shift) &&
          points_of_line[key].emplace(std::abs(offset), point).second;
      if (!is_on_line) {
        to_solve_.push_back(point);
      }
    }
    const double tolerance = plan.solver.tolerance;
    for (const auto& line : points_of_line) {
      add_line(line.second, {tolerance, tolerance, details, mode.label.l});
    }
  }

  void note(std::size_t row, const std::string& encoded) override {
    if (const auto found = places_.find(row % plan_.grid.size()); found != places_.end()) {
      lines_[found->second.line].line.add(found->second.place, decode_row<ModeResult>(encoded));
    }
  }

  // A track that any line wants is solved for all, so that none is followed twice.
  std::vector<Job> next_jobs(const RowSink& sink) override {
    std::map<double, Job> tracks;
    for (const std::size_t point : std::exchange(to_solve_, {})) {
      tracks[coupling_at(point)].points.push_back(point);
    }
    for (auto& [line, points] : lines_) {
      const std::vector<std::size_t>& own = points;
      const auto fill = [&](std::size_t place, ModeResult result) {
        sink(pass_ * plan_.grid.size() + own[place], admitted(own[place], std::move(result)));
      };
      for (const std::size_t place : line.review(fill)) {
        tracks[coupling_at(points[place])].share = share_for_nodes;
      }
    }
    for (const auto& [point, at] : places_) {
      const auto track = tracks.find(coupling_at(point));
      if (track != tracks.end() && lines_[at.line].line.is_open(at.place)) {
        track->second.points.push_back(point);
        track->second.share = share_for_nodes;
      }
    }
    std::vector<Job> jobs;
    // The strongest couplings take longest, and should not start last.
    for (auto track = tracks.rbegin(); track != tracks.rend(); ++track) {
      track->second.pass = pass_;
      jobs.push_back(std::move(track->second));
    }
    return jobs;
  }

 private:
  struct GridLine {
    Line line;
    std::vector<std::size_t> points;
  };
  struct Place {
    std::size_t line = 0;
    std::size_t place = 0;
  };

  [[nodiscard]] double coupling_at(std::size_t point) const { return plan_.grid[point][coupling_]; }

  void add_line(const std::map<double, std::size_t>& by_distance, const LineOptions& options) {
    std::vector<double> distances;
    std::vector<std::size_t> points;
    for (const auto& [distance, point] : by_distance) {
      distances.push_back(distance);
      points.push_back(point);
    }
    if (points.size() < shortest_line) {
      to_solve_.insert(to_solve_.end(), points.begin(), points.end());
      return;
    }
    for (std::size_t place = 0; place < points.size(); ++place) {
      places_[points[place]] = {lines_.size(), place};
    }
    lines_.push_back({{std::move(distances), options}, std::move(points)});
  }

  /// The theory has its say on a point, as it has on one that is solved.
  [[nodiscard]] std::string admitted(std::size_t point, ModeResult result) const {
    if (std::string refusal = point_refusal(*plan_.theory, plan_.grid[point]); !refusal.empty()) {
      return encode_row(ModeResult{.message = std::move(refusal)});
    }
    add_caution(result.message, *plan_.theory, plan_.grid[point]);
    return encode_row(result);
  }

  const Plan& plan_;
  std::size_t coupling_;
  std::size_t pass_;
  std::vector<GridLine> lines_;
  std::map<std::size_t, Place> places_;
  /// Points that are on no line, until they are dealt.
  std::vector<std::size_t> to_solve_;
};

}  // namespace

std::optional<std::size_t> swept_coupling(const Plan& plan) {
  const Description& description = plan.theory->description();
  const auto is_sound = [&](const ParameterValues& point) {
    return point.size() == description.parameters.size() &&
           std::ranges::all_of(point, [](double value) { return std::isfinite(value); });
  };
  if (!plan.solver.interpolate || !std::ranges::all_of(plan.grid, is_sound)) {
    return std::nullopt;
  }
  std::optional<std::size_t> swept;
  std::size_t most = shortest_line - 1;
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    std::set<double> values;
    for (const ParameterValues& point : plan.grid) {
      values.insert(point[k]);
    }
    if (description.parameters[k].type == ParameterType::real &&
        k != rotation_parameter(description) && values.size() > most) {
      swept = k;
      most = values.size();
    }
  }
  return swept;
}

std::vector<std::vector<std::size_t>> bundles_of(const Plan& plan, std::size_t coupling) {
  std::vector<ParameterValues> flattened = plan.grid;
  for (ParameterValues& point : flattened) {
    point[coupling] = 0;
  }
  std::vector<std::vector<std::size_t>> bundles;
  for (Track& track : split_into_tracks(plan.theory->description(), flattened)) {
    bundles.push_back(std::move(track.indices));
  }
  return bundles;
}

std::unique_ptr<Planner> plan_bundle(const Plan& plan, std::size_t coupling, const Job& bundle,
                                     bool details) {
  return std::make_unique<BundlePlanner>(plan, coupling, bundle, details);
}

}  // namespace carillon
