#include <algorithm>

#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {

TEST_CASE("the trace tells of every stage, ends on the result, and changes nothing") {
  const Setup setup("scalar_coupled", {{"gauss_bonnet", 0.07}});
  const ModeLabel label{2, 1, 0, "axial"};
  std::vector<TraceEvent> events;
  const ModeResult mode =
      solve_mode(*setup.theory, {label}, setup.point,
                 {.tolerance = 1e-6, .trace = [&](const TraceEvent& e) { events.push_back(e); }});
  CHECK(mode.omega == setup.mode(label, 1e-6).omega);
  for (const std::string stage : {"count", "hole", "follow"}) {
    CHECK(std::ranges::count(events, stage, &TraceEvent::stage) > 0);
  }
  CHECK(std::ranges::count(events, "refine", &TraceEvent::stage) == std::ssize(mode.solves));
  const TraceEvent& last = events.back();
  CHECK(last.subject == "(l, m, n) = (2, 1, 0) axial");
  CHECK(last.point == setup.point);
  CHECK(last.omega == mode.omega);
  CHECK(last.resolution == mode.solves.back().resolution);
  CHECK(last.contour == mode.contour);
  CHECK(last.residual == mode.solves.back().residuals.back());
}

TEST_CASE("--trace shows why a row failed, and leaves standard output alone") {
  std::vector<std::string> words{"run",   source_tree() / "examples/gauss_bonnet_static.toml",
                                 "--set", "modes.family=axial",
                                 "--set", "parameters.gauss_bonnet=0.41"};
  const Outcome plain = run_program(words);
  words.emplace_back("--trace");
  const Outcome traced = run_program(words);
  CHECK(traced.out == plain.out);
  CHECK_FALSE(contains(plain.err, "trace"));
  CHECK(contains(traced.err, "carillon: trace: (l, m, n) = (2, 2, 0) axial | hole | "));
  CHECK(contains(traced.err, "refused: Newton's method diverges"));
}

}  // namespace carillon::testing
