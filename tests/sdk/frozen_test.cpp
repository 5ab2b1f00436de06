// Plugins written for release 1.0 must keep their answers.
#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"

namespace carillon::testing {
namespace {

using test::leaver_frequency;

Complex frequency(const std::string& plugin, const ModeLabel& label, const ParameterValues& point) {
  const LoadedPlugin loaded = load_plugin(test_plugin_path(plugin).string());
  const ModeResult mode = solve_mode(*loaded.theory, {label}, point, {.tolerance = 1e-7});
  CHECK_MESSAGE(mode.status == Status::converged, mode.message);
  return mode.omega;
}

}  // namespace

TEST_CASE("the frozen plugin on the bare interfaces keeps its answer") {
  CHECK(frequency("frozen_interface", {2, 1, 0, "scalar"}, {0.63}) ==
        near(leaver_frequency(0, 2, 1, 0, 0.63), 1e-7));
}

TEST_CASE("the frozen plugin on the SDK keeps its answers" * doctest::test_suite("slow")) {
  CHECK(frequency("frozen_sdk", {2, 2, 0, "axial"}, {0.21, 0}) ==
        near(leaver_frequency(-2, 2, 2, 0, 0.21), 1e-7));
  CHECK(frequency("frozen_sdk", {1, 1, 0, "em_polar"}, {0.21, 0}) ==
        near(leaver_frequency(-1, 1, 1, 0, 0.21), 1e-7));
  // Six decimals, from a one-dimensional solver of the massive scalar's separated equations.
  CHECK(frequency("frozen_sdk", {2, 2, 0, "scalar"}, {0.5, 0.1}) ==
        near({0.588127, -0.092890}, 1e-6));
}

}  // namespace carillon::testing
