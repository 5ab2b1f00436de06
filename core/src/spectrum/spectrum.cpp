// All the modes in a rectangle of the complex plane, with no guess.
//
// The rectangle is cut into tiles, and each tile is searched once for each family and multipole that
// could lead a mode there. A candidate counts if Newton's method converges on it at one resolution
// after another. The whole search is repeated at a higher resolution until it finds nothing new.
#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>

#include "carillon/solve/solve.hpp"
#include "continuation/error_model.hpp"
#include "continuation/refinement.hpp"
#include "newton/root_search.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

constexpr double tile_side = 0.3;
constexpr int most_passes = 4;
constexpr int krylov_dimension = 50;

/// In units of the surface gravity: below this, rounding can hide a mode.
constexpr double deepest_reliable = 3.5;

/// Static perturbations and gauge transformations solve the equations at omega = 0.
constexpr double zero_frequency = 1e-3;

struct Tile {
  Complex centre;
  double radius = 0;
  Hole hole;
};

struct Found {
  ModeProblem problem;
  ModeState state;
  double error = 0;
};

/// Cuts an interval into equal pieces no longer than a tile; returns their ends.
std::vector<double> cuts(double from, double to) {
  const int count = std::max(1, static_cast<int>(std::ceil((to - from) / tile_side - 1e-9)));
  std::vector<double> ends;
  for (int k = 0; k <= count; ++k) {
    ends.push_back(from + (to - from) * k / count);
  }
  return ends;
}

int leading_l(const Expansion& expansion) {
  const auto power = [&](const RadialSeries& of) {
    return power_of(expansion, [&](const RadialSeries& series) { return series.l == of.l; });
  };
  return std::ranges::max(expansion.series, {}, power).l;
}

class Search {
 public:
  Search(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
         const SolverOptions& options)
      : theory_(&theory), request_(&request), options_(&options) {
    // The contour turns with the sign of Re omega, so no tile may straddle the imaginary axis.
    const double left = request.lowest.real();
    const double right = request.highest.real();
    if (left < 0) {
      add_tiles(left, std::min(right, 0.0), point);
    }
    if (right > 0 || left >= 0) {
      add_tiles(std::max(left, 0.0), right, point);
    }
  }

  /// Returns whether the pass found a mode that earlier ones had not.
  bool run_pass(int pass) {
    const std::size_t known = found_.size();
    for (const Family& family : theory_->description().families) {
      if (!request_->families.empty() && std::ranges::count(request_->families, family.name) == 0) {
        continue;
      }
      // No light ring is slower than l / 7, so higher multipoles are tried only while they yield.
      const double reach = std::hypot(
          std::max(std::abs(request_->lowest.real()), std::abs(request_->highest.real())),
          std::min(request_->lowest.imag(), 0.0));
      const int lowest = std::max(std::abs(request_->m), family.lowest_l);
      int highest = request_->highest_l.value_or(std::max(lowest, static_cast<int>(7 * reach) + 1));
      for (int l = lowest; l <= std::min(highest, limits::l); ++l) {
        if (search_multipole({{l, request_->m, 0, family.name}, *options_}, pass) &&
            !request_->highest_l) {
          highest = std::max(highest, l + 1);
        }
      }
    }
    return found_.size() > known;
  }

  [[nodiscard]] const std::vector<Found>& found() const { return found_; }
  [[nodiscard]] double surface_gravity() const {
    return tiles_.front().hole.horizon().surface_gravity;
  }

 private:
  void add_tiles(double left, double right, const ParameterValues& point) {
    const std::vector<double> x = cuts(left, right);
    const std::vector<double> y = cuts(request_->lowest.imag(), request_->highest.imag());
        for (std::size_t j = 0; j + 1 < y.size(); ++j) {
      // A row of tiles shares a contour, and with it a numerical background.
      const double middle = (y[j] + y[j + 1]) / 2;
      const double angle = contour_angle(*options_,
          {left < 0 ? std::min(-zero_frequency, (left + right) / 2) : (left + right) / 2,
           y[j] < 0 ? std::min(middle, 0.0) : middle});
      Walk<Hole, Follower> walk(
          *theory_,
          [&](const ParameterValues& origin) { return hole_at_origin(*theory_, origin, angle); },
          [](Leg leg, const Hole& start) { return Follower(std::move(leg), start, {}); });
      const Hole hole = sharpened(walk.reach(point), 1e-8);
      for (std::size_t i = 0; i + 1 < x.size(); ++i) {
        const Complex diagonal(x[i + 1] - x[i], y[j + 1] - y[j]);
        // Off the exact middle, which a user may well have put on a mode or on zero.
        const Complex centre =
            Complex(x[i], y[j]) + diagonal / 2.0 + Complex(left < 0 ? -0.011 : 0.011, 0.007);
        tiles_.push_back({centre, 0.55 * std::abs(diagonal) + 0.03, hole});
      }
    }
  }

  [[nodiscard]] bool wanted(Complex omega, const Tile& tile, double margin) const {
    // Below the real axis, a root across the imaginary axis from its contour is on another sheet.
    const bool right_sheet =
        omega.imag() > 0 || omega.real() * std::copysign(1.0, tile.centre.real()) > -margin;
    return right_sheet && std::abs(omega) > zero_frequency &&
           omega.real() >= request_->lowest.real() - margin &&
           omega.real() <= request_->highest.real() + margin &&
           omega.imag() >= request_->lowest.imag() - margin &&
           omega.imag() <= request_->highest.imag() + margin;
  }

  /// The same root, whichever multipole it was sought around. Two families may share a frequency.
  [[nodiscard]] bool is_known(const ModeProblem& problem, const NewtonResult& root,
                              double uncertainty) const {
    return std::ranges::any_of(found_, [&](const Found& other) {
      return std::abs(other.state.solution.omega - root.omega) < uncertainty + other.error &&
             problem.misalignment(root.expansion, other.state.solution.expansion) < 0.5;
    });
  }

  /// The roots of one tile that converge at the resolution of the pass and have their weight
  /// around the problem's own family and multipole.
  [[nodiscard]] std::vector<ModeState> rough_roots(const ModeProblem& problem, const Tile& tile,
                                                   int pass) const {
    const double depth = std::max(0.0, -tile.centre.imag()) / surface_gravity();
    const Resolution resolution{14 + static_cast<int>(std::min(4 * depth, 12.0)) + 5 * pass,
                                tile.hole.horizon().angular_velocity == 0 ? 1 : 5 + 2 * pass};
    const Complex scale = problem.contour_scale(tile.hole);
    const double radius = label_radius(tile.hole);
    const ModeSystem system = problem.system(tile.hole, resolution, scale, tile.centre);
    std::vector<ModeState> roots;
    for (const Eigenpair& candidate :
         candidate_roots(system, tile.centre, tile.radius, krylov_dimension + 20 * pass)) {
      if (!wanted(candidate.omega, tile, radius) || leading_l(candidate.expansion) != problem.label.l) {
        continue;
      }
      const NewtonResult root = solve_by_newton(
          system, candidate, {.precision = 1e-4 * radius, .reach = radius, .most_steps = 6});
      if (root.converged && wanted(root.omega, tile, radius / 10) &&
          forecast_error(root, problem.label.l).total() < radius) {
        roots.push_back({tile.hole, root});
      }
    }
    return roots;
  }

  bool search_multipole(const ModeProblem& problem, int pass) {
    std::vector<std::vector<ModeState>> rough(tiles_.size());
    tbb::parallel_for(std::size_t{0}, tiles_.size(), [&](std::size_t k) {
      rough[k] = tbb::this_task_arena::isolate([&] { return rough_roots(problem, tiles_[k], pass); });
    });
    bool any = false;
    for (std::size_t k = 0; k < tiles_.size(); ++k) {
      for (const ModeState& state : rough[k]) {
        const double radius = label_radius(state.hole);
        if (is_known(problem, state.solution, radius / 10)) {
          any = true;
          continue;
        }
        const Refined refined = refine_as_asked(problem, state);
        const NewtonResult& root = refined.state.solution;
        const double convincing = std::min(radius, std::abs(root.omega)) / 100;
        if (refined.error < convincing && wanted(root.omega, tiles_[k], refined.error) &&
            !is_known(problem, root, refined.error + radius / 100)) {
          found_.push_back({problem, refined.state, refined.error});
          any = true;
        }
      }
    }
    return any;
  }

  const Theory* theory_;
  const SpectrumRequest* request_;
  const SolverOptions* options_;
  std::vector<Tile> tiles_;
  std::vector<Found> found_;
};

SpectrumResult search_rectangle(const Theory& theory, const SpectrumRequest& request,
                                const ParameterValues& point, const SolverOptions& options) {
  Search search(theory, request, point, options);
  search.run_pass(0);
  bool settled = false;
  for (int pass = 1; pass < most_passes && !settled; ++pass) {
    settled = !search.run_pass(pass);
  }

  SpectrumResult result{Status::converged, {}, {}};
  for (const auto& [problem, state, error] : search.found()) {
    const std::string family = leading_family(
        state.hole.model->field_set(), centred_on(state.solution.expansion, problem.label.l, 0));
    if (request.families.empty() || std::ranges::count(request.families, family) > 0) {
      const Status status = error <= options.tolerance ? Status::converged : Status::inaccurate;
      result.roots.push_back({status, state.solution.omega, error, family, problem.label.l});
      result.status = std::max(result.status, status);
    }
  }
  // Rounded, so that families which share a frequency keep their order.
  std::ranges::stable_sort(result.roots, {}, [](const SpectrumRoot& root) {
    return -std::round(root.omega.imag() * 1e5);
  });

  const double floor = -deepest_reliable * search.surface_gravity();
  if (!settled) {
    result.message = "the list may be short: each rise in resolution still found more modes";
  } else if (request.lowest.imag() < floor) {
    result.message =
        fmt::format("the list may be short below Im omega = {:.3g}, where rounding can hide a mode", floor);
  }
  result.status = result.message.empty() ? result.status : Status::inaccurate;
  return result;
}

}  // namespace

SpectrumResult find_spectrum(const Theory& theory, const SpectrumRequest& request,
                             const ParameterValues& point, const SolverOptions& options) {
  try {
    return search_rectangle(theory, request, point, options);
  } catch (...) {
    return {Status::failed, current_reason(), {}};
  }
}

}  // namespace carillon
