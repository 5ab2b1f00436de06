// Sweeps across a coupling, over threads, processes and stops, against the toy's exact spectrum.
#include <algorithm>

#include "carillon/plan/read_plan.hpp"
#include "carillon/run/run_modes.hpp"
#include "carillon/store/checkpoint.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "continuation/mode_problem.hpp"
#include "run/memory_cluster.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"
#include "support/two_wells.hpp"

namespace carillon::testing {
namespace {

struct Table {
  explicit Table(const std::string& solver = "", int turns = 18)
      : plan(read_plan(scratch.write(
            "in.toml", "theory = '" + test_plugin_path("two_wells").string() +
                           "'\n[parameters]\nturn = { from = 0.0, to = 0.2, points = " +
                           std::to_string(turns) + R"( }
coupling = { from = 0.0, to = 0.3, points = 25 }
[[modes]]
l = 1
m = 1
[solver]
tolerance = 1e-6
)" + solver))) {}

  void check(const std::vector<ModeResult>& rows) const {
    REQUIRE(rows.size() == plan.grid.size());
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const ParameterValues& point = plan.grid[k];
      check_honest(rows[k], two_wells_frequency(plan.modes[0].label, point[0], point[1]));
    }
  }

  ScratchFolder scratch;
  Plan plan;
};

bool are_identical(const std::vector<ModeResult>& a, const std::vector<ModeResult>& b) {
  return std::ranges::equal(a, b, [](const ModeResult& one, const ModeResult& other) {
    return one.omega == other.omega && one.error == other.error &&
           one.interpolated == other.interpolated;
  });
}

}  // namespace

TEST_CASE("a table is filled from a third of its rows, alike on any threads and processes") {
  const Table table;
  const std::vector<ModeResult> rows = run_modes(table.plan, {.threads = 1});
  table.check(rows);
  CHECK(3 * std::ranges::count(rows, false, &ModeResult::interpolated) < std::ssize(rows));

  const std::vector<ModeResult> whole = run_modes(table.plan, {.threads = 3, .keep_details = true});
  CHECK(are_identical(rows, whole));
  with_two_workers(
      [&](const RunOptions& options) { CHECK(run_modes(table.plan, options).empty()); },
      [&](const RunOptions& options) {
        CHECK(are_identical(rows, run_modes(table.plan, options)));
      });

  // This track is not solved at any point.
  constexpr std::size_t row = 11 * 18 + 7;
  const ModeRequest& mode = table.plan.modes[0];
  const ModeResult solved = solve_mode(*table.plan.theory, mode, table.plan.grid[row], {});
  REQUIRE(whole[row].interpolated);
  CHECK(ModeProblem{mode.label, {}}.misalignment(as_series(whole[row].expansion),
                                                 as_series(solved.expansion)) < 1e-4);

  const Sheet sheet = modes_sheet(table.plan, rows);
  const auto column = std::ranges::find(sheet.columns, "interpolated") - sheet.columns.begin();
  CHECK(std::get<std::int64_t>(sheet.row(row).at(column)) == 1);
  CHECK(std::get<std::int64_t>(sheet.row(0).at(column)) == 0);
}

TEST_CASE("interpolate = false solves every coupling") {
  const Table table("interpolate = false", 2);
  const std::vector<ModeResult> rows = run_modes(table.plan);
  table.check(rows);
  CHECK(std::ranges::none_of(rows, &ModeResult::interpolated));
}

TEST_CASE("a table that is stopped again and again keeps its rows, and their errors hold") {
  const Table table("", 4);
  std::vector<ModeResult> rows;
  std::size_t done = 0;
  for (const std::size_t stop_at : {5, 50, 90, 1000}) {
    Checkpoint checkpoint(table.scratch.path() / "checkpoint.bin", 7, table.plan.grid.size());
    std::stop_source stop;
    const auto watch = [&, before = done](const Progress& now) {
      CHECK(now.resumed == before);
      done = now.done;
      if (done >= stop_at) {
        stop.request_stop();
      }
    };
    const RunOptions options{.threads = 2, .checkpoint = &checkpoint, .stop = stop.get_token()};
    if (stop_at < table.plan.grid.size()) {
      CHECK_THROWS_AS(rows = run_modes(table.plan, options, watch), Interrupted);
    } else {
      rows = run_modes(table.plan, options, watch);
    }
  }
  table.check(rows);
}

}  // namespace carillon::testing
