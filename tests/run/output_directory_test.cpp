#include "carillon/store/output_directory.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <map>
#include <set>

#include "carillon/store/fingerprint.hpp"
#include "carillon/store/output_file.hpp"
#include "support/named_theory.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

struct Setting {
  Setting() {
    plan.plugin_path = scratch.write("toy.so", "one build");
    plan.grid = {{0.1}, {0.2}};
    plan.modes = {{.label = {2, 2, 0, "polar"}}};
    plan.solver.tolerance = 1e-9;
  }

  void store_a_row() const { OutputDirectory(out, plan, "run").checkpoint().add(1, "a row"); }

  [[nodiscard]] std::map<fs::path, std::string> contents() const {
    std::map<fs::path, std::string> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(out)) {
      files[entry.path()] = read_file(entry.path());
    }
    files.erase(out / ".lock");
    return files;
  }

  void check_refusal(const char* words, const char* command = "run") const {
    const auto before = contents();
    CHECK_THROWS_WITH_AS(OutputDirectory(out, plan, command), doctest::Contains(words), InputError);
    CHECK(contents() == before);
  }

  ScratchFolder scratch;
  fs::path out = scratch.path() / "a b" / "r\u00E9sultats";
  Plan plan = plan_for({.name = "toy"});
};

}  // namespace

TEST_CASE_FIXTURE(Setting, "comments and the plugin's place do not make another run") {
  store_a_row();
  plan.input_text = "# a new comment, in Latin-1: \xE9";
  plan.plugin_path = scratch.write("moved/toy.so", "one build");
  CHECK(OutputDirectory(out, plan, "run").checkpoint().read(1) == "a row");
}

TEST_CASE_FIXTURE(Setting, "every setting that can change a row changes the key") {
  const std::vector<std::function<void(Plan&)>> changes{
      [](Plan&) {},
      [](Plan& p) { p.theory = plan_for({.name = "other"}).theory; },
      [](Plan& p) { p.grid[1][0] = std::nextafter(0.2, 1.0); },
      [](Plan& p) { std::swap(p.grid[0], p.grid[1]); },
      [](Plan& p) { p.modes[0].label.l = 3; },
      [](Plan& p) { p.modes[0].label.m = -2; },
      [](Plan& p) { p.modes[0].label.n = 1; },
      [](Plan& p) { p.modes[0].label.family = "axial"; },
      [](Plan& p) { p.modes[0].guess = Complex(0.4, -0.1); },
      [](Plan& p) { p.solver.tolerance = 1e-7; },
      [](Plan& p) { p.solver.radial_degree = 20; },
      [](Plan& p) { p.solver.angular_width = 20; },
      [](Plan& p) { p.solver.radial_scale = 20; },
      [](Plan& p) { p.solver.contour_angle = 20; },
      [](Plan& p) { p.solver.linear_solver = LinearSolver::qr; },
      [](Plan& p) { p.solver.parity_split = false; },
      [](Plan& p) { p.solver.interpolate = false; },
      [](Plan& p) { p.solver.effort = 2; },
      [](Plan& p) { p.solver.extra_horizon_powers = {1}; },
      [](Plan& p) { p.solver.extra_infinity_powers = {1}; },
      [](Plan& p) {
        p.shift = ShiftRequest{0, 1e-5};
      },
      [](Plan& p) {
        p.shift = ShiftRequest{1, 1e-5};
      },
      [](Plan& p) {
        p.shift = ShiftRequest{0, 1e-4};
      },
      [](Plan& p) { p.spectrum = SpectrumRequest{.m = 1}; },
      [](Plan& p) { p.spectrum = SpectrumRequest{.m = 2}; }};
  std::set<std::uint64_t> keys;
  for (const auto& change : changes) {
    Plan changed = plan;
    change(changed);
    keys.insert(fingerprint_of(changed, "run").row_key());
  }
  CHECK(keys.size() == changes.size());
}

TEST_CASE_FIXTURE(Setting, "a plan keeps the key of version 1, so that older folders resume") {
  CHECK(fingerprint_of(plan, "run").row_key() == 0x2E7FD890C368C021);
}

TEST_CASE_FIXTURE(Setting, "results are neither overwritten nor mixed") {
  store_a_row();
  SUBCASE("by another configuration") {
    plan.grid[0] = {0.15};
    check_refusal("another configuration");
  }
  SUBCASE("by other units") {
    plan.units = PhysicalUnits{62, 0};
    check_refusal("copy checkpoint.bin");
  }
  SUBCASE("by another build of the plugin") {
    scratch.write("toy.so", "two build");
    check_refusal("another build of the plugin toy");
  }
  SUBCASE("by another command") { check_refusal("`carillon run`", "background"); }
  SUBCASE("by a run at the same time") {
    const OutputDirectory first(out, plan, "run");
    check_refusal("in use by another run");
  }
  SUBCASE("when the manifest is damaged") {
    fs::resize_file(out / "run.json", 40);
    check_refusal("run.json is damaged");
  }
  SUBCASE("when the manifest is gone and the checkpoint is another run's") {
    fs::remove(out / "run.json");
    plan.grid[0] = {0.15};
    check_refusal("checkpoint.bin holds the rows of another");
  }
}

TEST_CASE_FIXTURE(Setting, "files of unknown origin are safe, and a job's log is no obstacle") {
  for (const char* name : {"modes.csv", "fits.json", "checkpoint.bin", "run.json"}) {
    scratch.write(out / name, "someone's own");
    check_refusal(name);
    fs::remove(out / name);
  }
  scratch.write(out / "slurm-17.out", "started");
  store_a_row();
  CHECK(read_file(out / "slurm-17.out") == "started");
}

TEST_CASE_FIXTURE(Setting, "a copied checkpoint gives its rows to a run with other outputs") {
  store_a_row();
  scratch.write("fitted/checkpoint.bin", read_file(out / "checkpoint.bin"));
  plan.fit = FitRequest{};
  CHECK(OutputDirectory(scratch.path() / "fitted", plan, "run").checkpoint().read(1) == "a row");
}

TEST_CASE_FIXTURE(Setting, "a file in the folder's place is bad input") {
  CHECK_THROWS_AS(OutputDirectory(plan.plugin_path, plan, "run"), InputError);
}

TEST_CASE("a write that fails leaves the old file, and nothing else") {
  ScratchFolder folder;
  const fs::path path = folder.write("modes.csv", "old");
  const auto fail_half_way = [&](const fs::path& partial) {
    folder.write(partial, "ne");
    throw StoreError("no space");
  };
  CHECK_THROWS_AS(write_atomically(path, fail_half_way), StoreError);
  CHECK(read_file(path) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
  write_atomically(path, "new");
  CHECK(read_file(path) == "new");
}

}  // namespace carillon::testing
