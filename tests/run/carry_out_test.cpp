// What a caller of the library gets without the program.
#include "carillon/run/carry_out.hpp"

#include <atomic>

#include "carillon/run/check_plugin.hpp"
#include "run/old_folder.hpp"
#include "support/process.hpp"

namespace carillon::testing {

namespace fs = std::filesystem;

TEST_CASE("the library writes the program's folder, and returns its warnings and findings") {
  ScratchFolder scratch;
  const fs::path input =
      scratch.write("in.toml", "theory = '" + test_plugin_path("two_wells").string() + R"('
[parameters]
turn = { from = 0.1, to = 0.45, step = 0.1 }
pothole = 1
[[modes]]
l = 1
m = 1
[fit]
)");
  const fs::path own = scratch.path() / "own";
  const fs::path theirs = scratch.path() / "theirs";
  const auto done = carry_out_modes(read_plan(input), {.out = own});
  const Outcome program = run_program({"run", input, "--out", theirs});

  std::string said;
  for (const std::string& warning : done.warnings) {
    said += "carillon: warning: " + warning + "\n";
  }
  CHECK(contains(said, "in.toml:3"));
  REQUIRE(done.findings.reports.size() == 1);
  CHECK_FALSE(done.findings.all_converged);
  CHECK(done.findings.reports[0].is_failure);
  CHECK(contains(done.findings.reports[0].text,
                 "turn = 0.3, pothole = 1 failed: the toy has a pothole"));
  CHECK(program.err == said + "carillon: error: " + done.findings.reports[0].text + "\n");
  for (const char* name : {"run.json", "modes.csv", "fits.json", "report.html"}) {
    CHECK_MESSAGE(read_file(own / name) == read_file(theirs / name), name);
  }
}

TEST_CASE("fields and diagnostics that were finished before a stop are not worked out again" *
          doctest::test_suite("slow")) {
  OldFolder folder("finished");
  fs::remove_all(folder.out);
  folder.plan.grid = {{0.0}, {0.01}};
  folder.plan.fields = FieldRequest{.r = {3, 10}, .chi = {0.2}};
  folder.plan.diagnostics = DiagnosticsRequest{.map_points = 2, .orders = {}, .rank = false};
  std::atomic<int> holes = 0;
  const Edit counted{.spy = [&](const ParameterValues&) { ++holes; }};
  folder.rebuild(counted);
  const auto holes_to_finish = [&](const fs::path& out) {
    holes = 0;
    static_cast<void>(carry_out_modes(folder.plan, {.out = out}));
    return holes.load();
  };

  std::stop_source source;
  const auto stop_half_way = [&](Stage stage, const Progress& now) {
    if (stage == Stage::archiving && now.done == 2) {
      source.request_stop();
    }
    // The author compiles again while the run goes on.
    folder.scratch.write("rebuilt.so", stage == Stage::archiving ? "1" : "half written");
  };
  CHECK_THROWS_AS(static_cast<void>(carry_out_modes(folder.plan, {.out = folder.out,
                                                                  .threads = 1,
                                                                  .stop = source.get_token(),
                                                                  .progress = stop_half_way})),
                  Interrupted);
  const fs::path unbroken =
      folder.scratch.write("unbroken/checkpoint.bin", read_file(folder.out / "checkpoint.bin"))
          .parent_path();
  const int for_all = holes_to_finish(unbroken);
  // The report looks at one hole, to learn whether the first parameter is a coupling.
  constexpr int for_report = 1;
  CHECK(2 * (holes_to_finish(folder.out) - for_report) == for_all - for_report);
  CHECK(holes_to_finish(folder.out) == for_report);
  for (const char* name : {"modes.h5", "diagnostics.csv", "report.html"}) {
    if (fs::exists(unbroken / name)) {
      CHECK_MESSAGE((read_file(folder.out / name) == read_file(unbroken / name)), name);
    }
  }

  // Another build may have other observables.
  folder.rebuild(counted);
  REQUIRE(folder.verified_rows() == 4);
  CHECK(holes_to_finish(folder.out) == for_all);
}

TEST_CASE("the library checks a plugin up to the first point that fails, and can be stopped") {
  const Plan plan = plan_for_check(test_plugin_path("declared_only").string());
  int points = 0;
  const CheckReport report = check_plugin(plan, {.point = [&](const std::string&) { ++points; }});
  CHECK_FALSE(report.sound);
  CHECK(points == 1);
  CHECK(contains(report.entries.at(0).result.message, "only a declaration"));

  std::stop_source source;
  source.request_stop();
  CHECK_THROWS_AS(static_cast<void>(check_plugin(plan, {.stop = source.get_token()})), Interrupted);
}

}  // namespace carillon::testing
