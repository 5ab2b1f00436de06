#include "spectrum/search.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "bound/bound_theory.hpp"
#include "continuation/error_model.hpp"
#include "continuation/refinement.hpp"
#include "discrete/metric_scales.hpp"
#include "newton/root_search.hpp"
#include "spectrum/leader.hpp"

namespace carillon {
namespace {

using Role = Tile::Role;

constexpr int most_passes = 4;

/// The Krylov space and the resolution of the first pass, and what each further pass adds.
constexpr int first_krylov_dimension = 40;
constexpr int krylov_growth = 10;
constexpr Resolution first_resolution{13, 5};
constexpr Resolution growth{4, 1};
/// Deeper tiles get this many more degrees for each surface gravity, up to this many.
constexpr double degrees_for_depth = 4;
constexpr double most_degrees_for_depth = 12;
/// A slow tile gets this many for each unit of its map's stretch.
constexpr double degrees_for_stretch = 2;
/// A tile a quarter as wide as the spacing of modes holds few, and needs this share of the space.
constexpr double small_tile = 0.08;
constexpr double krylov_share_when_small = 0.5;

/// Static perturbations and gauge make a cluster of roots at zero. In a tile that holds it, a
/// candidate must be an eigenvector to this share, and a slow one must recur to within this share.
constexpr double unsettled_near_zero = 1e-3;
constexpr double shared_within = 0.03;

/// A candidate led by a multipole further from the basis's centre is left to another search.
constexpr int furthest_leader = 2;
/// A true root needs no more of Newton's steps.
constexpr int most_steps = 6;

// In units of the tile's scale, or of the root's own size if that is less.
/// The uncertainty of a root at the resolution of a pass.
constexpr double rough_uncertainty = 0.1;
/// A root whose residual leaves more open is no evidence.
constexpr double most_left_open = 3;
/// What a true root may move, beyond that, with a few more degrees. It is never more than this.
constexpr double allowed_drift = 1e-3;
constexpr double most_drift = 0.5;
/// A root is believed once it is refined to this. It may miss that by this factor.
constexpr double convincing_error = 0.01;
constexpr double tolerable_shortfall = 3;

/// Newton's differences would cross the cut from a root this share of its size away from it. The
/// series of bound states lies there, and is found in another way.
constexpr double width_of_cut = 3e-3;

double scale_for(const Tile& tile, Complex omega) { return std::min(tile.scale, std::abs(omega)); }

/// Whether a few more degrees move a root by no more than its residual allows. Gauge freedom at the
/// horizon leaves false roots near m Omega_H, and they drift.
bool stays(const ModeProblem& problem, const Tile& tile, const NewtonResult& root) {
  const double scale = scale_for(tile, root.omega);
  const double bound = root.residual * root.sensitivity + rounding_error(root);
  if (!(bound < most_left_open * scale)) {
    return false;
  }
  const auto [degree, width] = root.record.resolution;
  const NewtonResult finer = problem.solve(tile.hole, {degree + growth.radial_degree, width},
                                           root.expansion.contour, root, rough_precision * scale);
  const bool stayed = finer.converged && std::abs(finer.omega - root.omega) <
                                             std::min(bound + allowed_drift * scale,
                                                      most_drift * std::abs(root.omega));
  trace(tile.hole, "search", finer,
        stayed ? "it stays put" : "dropped: it moves with the resolution");
  return stayed;
}

bool is_between_thresholds(const std::optional<MassiveWave>& wave, Complex omega) {
  return wave && std::abs(omega.real() - wave->centre) < wave->mass;
}

Resolution resolution_of(const ModeProblem& problem, const Tile& tile, int pass) {
  const double depth = std::max(0.0, -tile.centre.imag()) / tile.hole.horizon().surface_gravity;
  const double for_stretch = degrees_for_stretch * problem.contour(tile.hole).stretch.real();
  double extra = std::min(degrees_for_depth * depth, most_degrees_for_depth);
  if (tile.role == Role::slow || tile.role == Role::cosmological) {
    extra = for_stretch + (tile.role == Role::slow ? 0 : most_degrees_for_depth / 2);
  }
  return {
      first_resolution.radial_degree + pass * growth.radial_degree + static_cast<int>(extra),
      tile.hole.is_spherical() ? 1 : first_resolution.angular_width + pass * growth.angular_width};
}

std::vector<Eigenpair> candidates_in(const ModeSystem& system, const Tile& tile, bool is_massive,
                                     int pass) {
  SearchLimits limits;
  // The model of A(omega) is made from points on the tile's own side of the cut.
  limits.room = is_massive ? std::abs(tile.centre.imag()) : limits.room;
  limits.unsettled = std::abs(tile.centre) < tile.radius ? unsettled_near_zero : limits.unsettled;
  const double share = tile.radius < small_tile ? krylov_share_when_small : 1;
  return candidate_roots(system, tile.centre, tile.radius,
                         static_cast<int>(share * (first_krylov_dimension + krylov_growth * pass)),
                         limits);
}

/// Near zero there are too many false roots to refute one by one, but no two resolutions share one.
void keep_shared(std::vector<Eigenpair>& candidates, const std::vector<Eigenpair>& others) {
  std::erase_if(candidates, [&](const Eigenpair& own) {
    return std::abs(own.omega) < slowest_growth / 2 ||
           std::ranges::none_of(others, [&](const Eigenpair& other) {
             return std::abs(other.omega - own.omega) < shared_within * std::abs(own.omega);
           });
  });
}

}  // namespace

Search::Search(const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
               const SolverOptions& options)
    : theory_(&theory),
      request_(&request),
      options_(&options),
      tiling_(theory, request, point, options) {
  for (const Family& family : theory.description().families) {
    if (request.families.empty() || std::ranges::count(request.families, family.name) > 0) {
      const std::optional<MassiveWave> wave =
          massive_wave_of(hole(), {0, request.m, 0, family.name});
      subjects_.push_back({family, wave, tiling_.tiles(wave)});
    }
  }
}

bool Search::run() {
  run_pass(0);
  for (int pass = 1; pass < most_passes; ++pass) {
    const std::size_t known = found_.size();
    run_pass(pass);
    if (found_.size() == known) {
      return true;
    }
  }
  return false;
}

std::vector<SpectrumRoot> Search::roots() const {
  std::vector<SpectrumRoot> roots;
  for (const auto& [leader, root, error] : found_) {
    const auto is_its = [&name = leader.family](const Subject& subject) {
      return subject.family.name == name;
    };
    if (std::ranges::any_of(subjects_, is_its) &&
        leader.l <= request_->highest_l.value_or(leader.l)) {
      roots.push_back({error <= options_->tolerance ? Status::converged : Status::inaccurate,
                       root.omega, error, leader.family, leader.l, leader.kind});
    }
  }
  return roots;
}

void Search::run_pass(int pass) {
  std::vector<Sector> searched;
  for (int l = std::abs(request_->m); l <= highest_l(); ++l) {
    for (const Subject& subject : subjects_) {
      if (l < subject.family.lowest_l) {
        continue;
      }
      // Without the parity split, two families that share a root would show it once.
      const ModeProblem problem{{l, request_->m, 0, subject.family.name},
                                {.radial_scale = options_->radial_scale}};
      const Sector sector = problem.sector(hole());
      if (std::ranges::none_of(searched,
                               [&](const Sector& done) { return covers(done, sector); })) {
        searched.push_back(sector);
        search_around(problem, subject, pass);
      }
    }
  }
}

// Multipoles that the slowest light ring puts past the rectangle are tried only while they yield.
int Search::highest_l() const {
  const double reach =
      std::hypot(std::max(std::abs(request_->lowest.real()), std::abs(request_->highest.real())),
                 std::min(request_->lowest.imag(), 0.0));
  const double ring = slowest_light_ring(hole().black_hole->background());
  int highest = std::max({std::abs(request_->m), highest_unstable_l_ + 1,
                          static_cast<int>(std::min<double>(reach / ring, limits::l)) + 1});
  for (const Subject& subject : subjects_) {
    highest = std::max(highest, subject.family.lowest_l);
  }
  for (const Found& each : found_) {
    highest = std::max(highest, each.leader.l + 1);
  }
  return std::min(request_->highest_l.value_or(highest), limits::l);
}

// A search also finds the modes that the next multipoles lead in its fields and parity.
bool Search::covers(const Sector& done, const Sector& next) const {
  const auto parity = [&](const Sector& of) {
    return hole().model->field_set().fields()[of.fields[0]].parity;
  };
  return next.l - done.l <= 1 &&
         std::set(done.fields.begin(), done.fields.end()) ==
             std::set(next.fields.begin(), next.fields.end()) &&
         (!done.split || (parity(done) == parity(next)) == (next.l == done.l));
}

void Search::search_around(const ModeProblem& problem, const Subject& subject, int pass) {
  const std::vector<Tile>& tiles = subject.tiles;
  const bool scouts = pass == 0 && problem.label.l + 1 >= highest_l();
  std::vector<std::vector<NewtonResult>> rough(tiles.size());
  tbb::parallel_for(std::size_t{0}, tiles.size(), [&](std::size_t k) {
    // A slow mode has few nodes, and the first pass resolves it.
    if (tiles[k].role == Role::slow ? pass == 0 : tiles[k].role != Role::scout || scouts) {
      rough[k] = tbb::this_task_arena::isolate(
          [&] { return rough_roots(problem, subject, tiles[k], pass); });
    }
  });
  for (std::size_t k = 0; k < tiles.size(); ++k) {
    for (const NewtonResult& root : rough[k]) {
      if (tiles[k].role == Role::scout) {
        highest_unstable_l_ = std::max(highest_unstable_l_, strongest_multipole(root.expansion));
      } else {
        confirm(problem.label, subject, tiles[k], root);
      }
    }
  }
}

// The new roots of one tile that converge at the resolution of the pass.
std::vector<NewtonResult> Search::rough_roots(const ModeProblem& problem, const Subject& subject,
                                              const Tile& tile, int pass) const {
  const Resolution resolution = resolution_of(problem, tile, pass);
  const auto system_at = [&](Resolution wanted) {
    return problem.system(tile.hole, wanted, problem.contour(tile.hole), tile.centre);
  };
  const ModeSystem system = system_at(resolution);
  std::vector<Eigenpair> candidates = candidates_in(system, tile, subject.wave.has_value(), pass);
  std::erase_if(candidates, [&](const Eigenpair& candidate) {
    return !is_sought(subject, tile, candidate, tile.scale) ||
           std::abs(strongest_multipole(candidate.expansion) - problem.label.l) > furthest_leader;
  });
  if (tile.role == Role::slow && !candidates.empty()) {
    keep_shared(candidates,
                candidates_in(system_at(resolution + Resolution{growth.radial_degree, 0}), tile,
                              subject.wave.has_value(), pass));
  }
  std::vector<NewtonResult> roots;
  for (const Eigenpair& candidate : candidates) {
    const NewtonResult root =
        solve_by_newton(system, candidate,
                        {.precision = rough_precision * scale_for(tile, candidate.omega),
                         .reach = std::min(tile.scale, most_drift * std::abs(candidate.omega)),
                         .most_steps = most_steps});
    const bool is_new =
        root.converged && is_sought(subject, tile, root, rough_uncertainty * tile.scale);
    trace(tile.hole, "search", root, is_new ? "a candidate" : "dropped: no new root here");
    if (is_new && stays(problem, tile, root)) {
      roots.push_back(root);
    }
  }
  return roots;
}

bool Search::is_sought(const Subject& subject, const Tile& tile, const Eigenpair& root,
                       double margin) const {
  const Complex omega = root.omega;
  if (tile.role == Role::scout) {
    return omega.imag() > slow_frequency;
  }
  const bool on_cut = is_between_thresholds(subject.wave, omega) &&
                      std::abs(omega.imag()) < width_of_cut * std::abs(omega);
  return !on_cut && is_wanted(*request_, tile, omega, margin) &&
         !is_known(root, rough_uncertainty * scale_for(tile, omega));
}

// The same root, whichever multipole it was sought around. Two families may share a frequency.
bool Search::is_known(const Eigenpair& root, double uncertainty) const {
  return std::ranges::any_of(found_, [&](const Found& other) {
    return std::abs(other.root.omega - root.omega) < uncertainty + other.error &&
           ModeProblem{other.leader, {}}.misalignment(root.expansion, other.root.expansion) <
               same_mode_misalignment;
  });
}

void Search::confirm(const ModeLabel& centre, const Subject& subject, const Tile& tile,
                     const NewtonResult& rough) {
  const double scale = scale_for(tile, rough.omega);
  const double convincing = convincing_error * scale;
  if (is_known(rough, rough_uncertainty * scale)) {
    return;
  }
  // A false root can stay put by chance, and would be slow to follow.
  const Refined believed = refine({centre, {}}, {tile.hole, rough}, convincing);
  if (!(believed.error <
        tolerable_shortfall * convincing_error * scale_for(tile, believed.state.solution.omega))) {
    return;
  }
  // A mode near the imaginary axis may not be followed across it, and is judged where it is.
  ModeLabel leader = tile.role == Role::ordinary ? leader_of(*theory_, centre, {tile.hole, rough})
                                                 : present_leader(centre, believed.state);
  if (is_pure_gauge(*theory_, tile.hole, leader)) {
    return;
  }
  SolverOptions options = *options_;
  options.parity_split = true;
  options.tolerance = std::min(options.tolerance, convincing);
  const bool plain = !options.radial_degree && !options.angular_width && leader.l == centre.l;
  const Refined refined =
      refine_as_asked({leader, options}, plain ? believed.state : ModeState{tile.hole, rough});
  const NewtonResult& root = refined.state.solution;
  // Series on very different contours may not look alike, though they are of one mode.
  const auto is_twin = [&](const Found& other) {
    return other.leader.l == leader.l && other.leader.family == leader.family &&
           std::abs(other.root.omega - root.omega) < other.error + refined.error;
  };
  if (refined.error < tile.scale && is_wanted(*request_, tile, root.omega, refined.error) &&
      !is_known(root, refined.error + convincing) && std::ranges::none_of(found_, is_twin)) {
    ModeProblem{leader, options}.require_valid_contour(refined.state);
    if (is_between_thresholds(subject.wave, root.omega) && root.omega.imag() > 0) {
      leader.kind = ModeKind::bound;
    } else if (root.omega.real() < -refined.error) {
      leader.kind = ModeKind::mirror;
    }
    found_.push_back({leader, root, refined.error});
  }
}

}  // namespace carillon
