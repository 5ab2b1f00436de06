// All the modes in a rectangle of the complex plane, with no guess.
//
// The rectangle is cut into tiles, and each tile is searched around every family and multipole that
// could lead a mode there. A candidate counts if Newton's method converges on it at one resolution
// after another. The whole search is repeated at a higher resolution until it finds nothing new.
#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "carillon/solve/solve.hpp"
#include "continuation/refinement.hpp"
#include "discrete/metric_scales.hpp"
#include "newton/root_search.hpp"
#include "solve/admission.hpp"
#include "spectrum/leader.hpp"
#include "spectrum/tiles.hpp"

namespace carillon {
namespace {

constexpr int most_passes = 4;

/// The Krylov space and the resolution of the first pass, and what each further pass adds.
constexpr int first_krylov_dimension = 40;
constexpr int krylov_growth = 10;
constexpr Resolution first_resolution{13, 5};
constexpr Resolution growth{4, 1};
/// Deeper tiles get this many more degrees for each surface gravity, up to this many.
constexpr double degrees_for_depth = 4;
constexpr double most_degrees_for_depth = 12;

/// A candidate led by a multipole further from the basis's centre is left to another search.
constexpr int furthest_leader = 2;
/// A true root needs no more of Newton's steps.
constexpr int most_steps = 6;

// In label radii.
/// The uncertainty of a root at the resolution of a pass.
constexpr double rough_uncertainty = 0.1;
/// A root whose residual leaves more open is no evidence.
constexpr double most_left_open = 3;
/// What a true root may move, beyond that, with a few more degrees.
constexpr double allowed_drift = 1e-3;
/// A root is believed once it is refined to this, or to this share of its own size. It may miss
/// that by this factor.
constexpr double convincing_error = 0.01;
constexpr double tolerable_shortfall = 3;

/// In units of the surface gravity: below this, rounding can hide a mode.
constexpr double deepest_reliable = 3.5;

/// Roots are ordered by their damping to this, so that families which share one keep their order.
constexpr double ordering_unit = 1e-5;

struct Found {
  ModeLabel leader;
  NewtonResult root;
  double error = 0;
};

/// Whether a few more degrees move a root by no more than its residual allows. Gauge freedom at the
/// horizon leaves false roots near m Omega_H, and they drift.
bool stays(const ModeProblem& problem, const Hole& hole, const NewtonResult& root) {
  const double radius = label_radius(hole);
  const double bound = root.residual * root.sensitivity;
  if (!(bound < most_left_open * radius)) {
    return false;
  }
  const auto [degree, width] = root.record.resolution;
  const NewtonResult finer = problem.solve(hole, {degree + growth.radial_degree, width},
                                           root.expansion.contour, root, rough_precision * radius);
  const bool stayed =
      finer.converged && std::abs(finer.omega - root.omega) < bound + allowed_drift * radius;
  trace(hole, "search", finer, stayed ? "it stays put" : "dropped: it moves with the resolution");
  return stayed;
}

class Search {
 public:
  Search(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
         const SolverOptions& options)
      : theory_(&theory),
        request_(&request),
        options_(&options),
        tiles_(cut_into_tiles(theory, request, point, options)) {}

  /// Returns whether the pass found a mode that earlier ones had not.
  bool run_pass(int pass) {
    const std::size_t known = found_.size();
    std::vector<Sector> searched;
    for (int l = std::abs(request_->m); l <= highest_l(); ++l) {
      for (const Family& family : theory_->description().families) {
        if (l < family.lowest_l || (!request_->families.empty() &&
                                    std::ranges::count(request_->families, family.name) == 0)) {
          continue;
        }
        // Without the parity split, two families that share a root would show it once.
        const ModeProblem problem{{l, request_->m, 0, family.name},
                                  {.radial_scale = options_->radial_scale}};
        const Sector sector =
            coupled_sector(field_set(), tiles_.front().hole.black_hole->equations(), problem.label,
                           problem.options);
        if (std::ranges::none_of(searched,
                                 [&](const Sector& done) { return covers(done, sector); })) {
          searched.push_back(sector);
          search_around(problem, pass);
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
  [[nodiscard]] const FieldSet& field_set() const { return tiles_.front().hole.model->field_set(); }

  /// Multipoles that the slowest light ring puts past the rectangle are tried only while they
  /// yield.
  [[nodiscard]] int highest_l() const {
    const double reach =
        std::hypot(std::max(std::abs(request_->lowest.real()), std::abs(request_->highest.real())),
                   std::min(request_->lowest.imag(), 0.0));
    const double ring = slowest_light_ring(tiles_.front().hole.black_hole->background());
    int highest = std::max(std::abs(request_->m),
                           static_cast<int>(std::min<double>(reach / ring, limits::l)) + 1);
    for (const Family& family : theory_->description().families) {
      highest = std::max(highest, family.lowest_l);
    }
    for (const Found& each : found_) {
      highest = std::max(highest, each.leader.l + 1);
    }
    return std::min(request_->highest_l.value_or(highest), limits::l);
  }

  /// A search also finds the modes that the next multipoles lead in its fields and parity.
  [[nodiscard]] bool covers(const Sector& done, const Sector& next) const {
    const auto parity = [&](const Sector& of) { return field_set().fields()[of.fields[0]].parity; };
    return next.l - done.l <= 1 &&
           std::set(done.fields.begin(), done.fields.end()) ==
               std::set(next.fields.begin(), next.fields.end()) &&
           (!done.split || (parity(done) == parity(next)) == (next.l == done.l));
  }

  /// The same root, whichever multipole it was sought around. Two families may share a frequency.
  [[nodiscard]] bool is_known(const Eigenpair& root, double uncertainty) const {
    return std::ranges::any_of(found_, [&](const Found& other) {
      return std::abs(other.root.omega - root.omega) < uncertainty + other.error &&
             ModeProblem{other.leader, {}}.misalignment(root.expansion, other.root.expansion) <
                 same_mode_misalignment;
    });
  }

  /// The new roots of one tile that converge at the resolution of the pass.
  [[nodiscard]] std::vector<NewtonResult> rough_roots(const ModeProblem& problem, const Tile& tile,
                                                      int pass) const {
    const double depth = std::max(0.0, -tile.centre.imag()) / surface_gravity();
    const Resolution resolution{
        first_resolution.radial_degree + pass * growth.radial_degree +
            static_cast<int>(std::min(degrees_for_depth * depth, most_degrees_for_depth)),
        tile.hole.is_spherical() ? 1
                                 : first_resolution.angular_width + pass * growth.angular_width};
    const double radius = label_radius(tile.hole);
    const ModeSystem system =
        problem.system(tile.hole, resolution, problem.contour(tile.hole), tile.centre);
    std::vector<NewtonResult> roots;
    for (const Eigenpair& candidate : candidate_roots(
             system, tile.centre, tile.radius, first_krylov_dimension + krylov_growth * pass)) {
      if (!is_wanted(*request_, tile, candidate.omega, radius) ||
          is_known(candidate, rough_uncertainty * radius) ||
          std::abs(strongest_multipole(candidate.expansion) - problem.label.l) > furthest_leader) {
        continue;
      }
      const NewtonResult root = solve_by_newton(
          system, candidate,
          {.precision = rough_precision * radius, .reach = radius, .most_steps = most_steps});
      const bool is_new = root.converged &&
                          is_wanted(*request_, tile, root.omega, rough_uncertainty * radius) &&
                          !is_known(root, rough_uncertainty * radius);
      trace(tile.hole, "search", root, is_new ? "a candidate" : "dropped: no new root here");
      if (is_new && stays(problem, tile.hole, root)) {
        roots.push_back(root);
      }
    }
    return roots;
  }

  void confirm(const ModeLabel& centre, const Tile& tile, const NewtonResult& rough) {
    const double radius = label_radius(tile.hole);
    const double convincing = convincing_error * std::min(radius, std::abs(rough.omega));
    // A false root can stay put by chance, and would be slow to follow.
    if (is_known(rough, rough_uncertainty * radius) ||
        !(refine({centre, {}}, {tile.hole, rough}, convincing).error <
          tolerable_shortfall * convincing)) {
      return;
    }
    const ModeLabel leader = leader_of(*theory_, centre, {tile.hole, rough});
    SolverOptions options = *options_;
    options.parity_split = true;
    const Refined refined = refine_as_asked({leader, options}, {tile.hole, rough});
    const NewtonResult& root = refined.state.solution;
    if (refined.error < radius && is_wanted(*request_, tile, root.omega, refined.error) &&
        !is_known(root, refined.error + convincing_error * radius)) {
      ModeProblem{leader, options}.require_valid_contour(refined.state);
      found_.push_back({leader, root, refined.error});
    }
  }

  void search_around(const ModeProblem& problem, int pass) {
    std::vector<std::vector<NewtonResult>> rough(tiles_.size());
    tbb::parallel_for(std::size_t{0}, tiles_.size(), [&](std::size_t k) {
      rough[k] =
          tbb::this_task_arena::isolate([&] { return rough_roots(problem, tiles_[k], pass); });
    });
    for (std::size_t k = 0; k < tiles_.size(); ++k) {
      for (const NewtonResult& root : rough[k]) {
        confirm(problem.label, tiles_[k], root);
      }
    }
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
  for (const auto& [leader, root, error] : search.found()) {
    if ((request.families.empty() || std::ranges::count(request.families, leader.family) > 0) &&
        leader.l <= request.highest_l.value_or(leader.l)) {
      const Status status = error <= options.tolerance ? Status::converged : Status::inaccurate;
      result.roots.push_back({status, root.omega, error, leader.family, leader.l});
      result.status = std::max(result.status, status);
    }
  }
  std::ranges::stable_sort(result.roots, {}, [](const SpectrumRoot& root) {
    return -std::round(root.omega.imag() / ordering_unit);
  });

  const double floor = -deepest_reliable * search.surface_gravity();
  if (!settled) {
    result.message = "the list may be short: each rise in resolution still found more modes";
  } else if (request.lowest.imag() < floor) {
    result.message = fmt::format(
        "the list may be short below Im omega = {:.3g}, where rounding can hide a mode", floor);
  }
  result.status = result.message.empty() ? result.status : Status::inaccurate;
  return result;
}

}  // namespace

SpectrumResult find_spectrum(const Theory& theory, const SpectrumRequest& request,
                             const ParameterValues& point, const SolverOptions& options) {
  return admitted_search(theory, request, point, options, [&](const SpectrumRequest& admitted) {
    return search_rectangle(theory, admitted, point, options);
  });
}

}  // namespace carillon
