#include "carillon/run/run_modes.hpp"

#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>

#include "background/hole_store.hpp"
#include "carillon/run/cluster.hpp"
#include "carillon/solve/solve.hpp"
#include "carillon/store/fingerprint.hpp"
#include "carillon/version.hpp"
#include "dealing/coupling_sweep.hpp"
#include "dealing/workload.hpp"
#include "solve/admission.hpp"
#include "solve/modes.hpp"
#include "store/bytes.hpp"
#include "store/row_bytes.hpp"

namespace carillon {
namespace {

Workload workload_along_tracks(const Plan& plan) {
  Workload workload{.points = plan.grid.size()};
  for (Track& track : split_into_tracks(plan.theory->description(), plan.grid)) {
    workload.tracks.push_back(std::move(track.indices));
  }
  return workload;
}

Track track_of(const Plan& plan, const Job& job) {
  Track track;
  for (const std::size_t point : job.points) {
    track.indices.push_back(point);
    track.points.push_back(plan.grid.at(point));
  }
  return track;
}

/// Another release may solve what one could not, and another day may have more memory.
template <class Result>
std::optional<std::string> revived(const Plan& plan, std::size_t row, const StoredRow& stored) {
  auto result = decode_row<Result>(stored.bytes, stored.format_version);
  if (result.status == Status::failed &&
      (stored.release != version() || is_for_memory(result.message))) {
    return std::nullopt;
  }
  add_caution(result.message, *plan.theory, plan.grid.at(row % plan.grid.size()));
  return encode_row(result);
}

template <class Result>
std::vector<Result> collect(Workload workload, const Plan& plan, std::string_view command,
                            const RunOptions& options, const ProgressCallback& progress) {
  const bool leads = options.cluster == nullptr || options.cluster->leads();
  std::vector<Result> rows(leads ? workload.passes * workload.points : 0);
  workload.keep = [&](std::size_t row, const std::string& encoded) {
    rows[row] = decode_row<Result>(encoded);
    if constexpr (std::is_same_v<Result, ModeResult>) {
      if (!options.keep_details) {
        rows[row].expansion = Expansion();
        rows[row].solves = std::vector<SolveRecord>();
      }
    }
  };
  workload.revive = [&](std::size_t row, const StoredRow& stored) {
    return revived<Result>(plan, row, stored);
  };
  if (options.cluster != nullptr) {
    // Rows travel encoded, so the processes must be of one release too.
    workload.key = checksum(to_bytes(fingerprint_of(plan, command).row_key(),
                                     std::string(version()), row_format_version));
  }
  run_workload(workload, options, progress);
  return rows;
}

}  // namespace

std::vector<ModeResult> run_modes(const Plan& plan, const RunOptions& options,
                                  const ProgressCallback& progress) {
  Workload workload = workload_along_tracks(plan);
  workload.passes = plan.modes.size();
  // Only the leader knows whether there is a checkpoint.
  const bool details =
      options.keep_details || options.checkpoint != nullptr || options.cluster != nullptr;
  // A stored hole costs about twice what a mode's own does.
  constexpr std::size_t fewest_modes_to_share = 3;
  const bool shares_holes = plan.modes.size() >= fewest_modes_to_share;
  HoleStore holes(plan.solver.contour_angle.has_value());
  if (const std::optional<std::size_t> coupling = swept_coupling(plan)) {
    workload.tracks = bundles_of(plan, *coupling);
    workload.plan = [&plan, details, swept = *coupling](const Job& bundle) {
      return plan_bundle(plan, swept, bundle, details);
    };
  }
  workload.solve = [&](const Job& job, const RowSink& sink, const std::stop_token& stop) {
    const auto encode = [&](std::size_t point, const ModeResult& result) {
      sink(job.pass * plan.grid.size() + point, encode_row(result));
    };
    solve_track(*plan.theory, plan.modes.at(job.pass), track_of(plan, job), plan.solver, plan.shift,
                {job.share, details, shares_holes ? &holes : nullptr}, encode, stop);
  };
  return collect<ModeResult>(std::move(workload), plan, "run", options, progress);
}

std::vector<BackgroundResult> run_backgrounds(const Plan& plan, const RunOptions& options,
                                              const ProgressCallback& progress) {
  Workload workload = workload_along_tracks(plan);
  workload.solve = [&](const Job& job, const RowSink& sink, const std::stop_token& stop) {
    const auto encode = [&](std::size_t point, const BackgroundResult& result) {
      sink(point, encode_row(result));
    };
    solve_backgrounds(*plan.theory, track_of(plan, job), plan.solver, encode, stop);
  };
  return collect<BackgroundResult>(std::move(workload), plan, "background", options, progress);
}

std::vector<SpectrumResult> run_spectra(const Plan& plan, const RunOptions& options,
                                        const ProgressCallback& progress) {
  if (!plan.spectrum) {
    throw std::invalid_argument("the plan has no spectrum request");
  }
  Workload workload{.points = plan.grid.size()};
  for (std::size_t point = 0; point < workload.points; ++point) {
    workload.tracks.push_back({point});
  }
  workload.solve = [&](const Job& job, const RowSink& sink, const std::stop_token&) {
    const std::size_t point = job.points.at(0);
    sink(point,
         encode_row(find_spectrum(*plan.theory, *plan.spectrum, plan.grid.at(point), plan.solver)));
  };
  return collect<SpectrumResult>(std::move(workload), plan, "spectrum", options, progress);
}

}  // namespace carillon
