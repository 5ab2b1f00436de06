// Holes that are shared between modes, against those that each mode solves for itself.
#include "background/hole_store.hpp"

#include <algorithm>
#include <utility>

#include "carillon/plan/read_plan.hpp"
#include "carillon/run/run_modes.hpp"
#include "solve/mode_setting.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace carillon::testing {

TEST_CASE("a stored hole is solved once, and never stands in for another") {
  const Setup setup("scalar_coupled", {{"gauss_bonnet", 0.1}});
  int solves = 0;
  const Tracer counter([&](const TraceEvent&) { ++solves; }, "");
  const Hole one = hole_on_contour(*setup.theory, setup.point, {0.311, 0.121}, 1e-4, counter);
  const Hole other = hole_on_contour(*setup.theory, setup.point, {0.317, 0.119}, 1e-5, counter);
  HoleStore store(false);
  const Hole stored = store.sharpened(one, 1e-9);
  CHECK(stored.truncation <= 1e-9);
  CHECK(stored.horizon().radius == near(sharpened(one, 1e-10).horizon().radius, 1e-8));
  solves = 0;
  CHECK(store.sharpened(other, 1e-9).background == stored.background);
  CHECK(solves == 0);

  // What passes for the hole at this point is that of a weaker coupling.
  const Setup weaker("scalar_coupled", {{"gauss_bonnet", 0.09}});
  Hole impostor = hole_on_contour(*weaker.theory, weaker.point, one.route, 1e-4);
  impostor.values = setup.point;
  CHECK(store.sharpened(impostor, 1e-9).background != stored.background);
}

TEST_CASE("modes that share their holes agree with those that do not, on any threads" *
          doctest::test_suite("slow")) {
  ScratchFolder scratch;
  Plan plan = read_plan(
      scratch.write("in.toml", "theory = '" + plugin_path("scalar_coupled").string() + R"('
[parameters]
spin = 0.6
gauss_bonnet = 0.1
[[modes]]
l = 2
m = [-1, 2]
family = ["polar", "axial"]
[solver]
tolerance = 1e-7
)"));
  int fine_holes = 0;
  plan.solver.trace = [&](const TraceEvent& event) {
    fine_holes += event.stage == "hole" && event.residual < 1e-6 ? 1 : 0;
  };
  const std::vector<ModeResult> rows = run_modes(plan, {.threads = 1});
  const int when_shared = std::exchange(fine_holes, 0);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const ModeResult alone = solve_mode(*plan.theory, plan.modes[k], plan.grid[0], plan.solver);
    CHECK(rows[k].status == Status::converged);
    CHECK(rows[k].omega == near(alone.omega, std::max(rows[k].error, alone.error)));
  }
  CHECK(2 * when_shared <= fine_holes);

  std::ranges::reverse(plan.modes);
  std::vector<ModeResult> again = run_modes(plan, {.threads = 2});
  std::ranges::reverse(again);
  CHECK(std::ranges::equal(rows, again, {}, &ModeResult::omega, &ModeResult::omega));
}

}  // namespace carillon::testing
