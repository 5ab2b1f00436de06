#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

const Theory& kerr_newman() {
  static const LoadedPlugin plugin = load_plugin(plugin_path("kerr_newman").string());
  return *plugin.theory;
}

void check_mode(const ModeLabel& label, double spin, double charge, Complex expected) {
  const ModeResult mode = solve_mode(kerr_newman(), {label}, {spin, charge}, {.tolerance = 1e-7});
  INFO(label.family, " l = ", label.l, ", m = ", label.m, ", spin ", spin, ", charge ", charge,
       ": ", mode.message);
  CHECK(mode.status == Status::converged);
  CHECK(mode.omega == near(expected, 1e-7));
}

}  // namespace

// The figures are from the tests of the Black Hole Perturbation Toolkit's QNM package, and the last
// from Dias, Godazgar and Santos, arXiv:1501.04625. The two parities share each frequency.
TEST_CASE("kerr_newman gives the modes of Reissner and Nordstrom's hole") {
  for (const std::string parity : {"polar", "axial"}) {
    check_mode({2, 2, 0, parity}, 0, 0.5, {0.3816771514, -0.0896123793});
    check_mode({1, 0, 0, "em_" + parity}, 0, 0.5, {0.2706902309, -0.0950930956});
  }
}

TEST_CASE("kerr_newman gives the modes of charged, rotating holes" * doctest::test_suite("slow")) {
  for (const std::string parity : {"polar", "axial"}) {
    check_mode({2, 2, 0, parity}, 0.6, 0.5, {0.5361271297, -0.0811783720});
    check_mode({2, 1, 0, "em_" + parity}, 0.4, 0.7, {0.5919044665, -0.0939405660});
    check_mode({2, 2, 0, parity}, 0.5653457648, 0.5653457648, {0.5345333480, -0.0812786894});
  }
}

TEST_CASE("with no charge, kerr_newman gives Teukolsky's modes" * doctest::test_suite("slow")) {
  for (const std::string parity : {"polar", "axial"}) {
    check_mode({2, -1, 0, parity}, 0.5, 0, test::leaver_frequency(-2, 2, -1, 0, 0.5));
    for (const int m : {-1, 0, 1}) {
      check_mode({1, m, 0, "em_" + parity}, 0.7, 0, test::leaver_frequency(-1, 1, m, 0, 0.7));
    }
    check_mode({2, 2, 1, "em_" + parity}, 0.3, 0, test::leaver_frequency(-1, 2, 2, 1, 0.3));
  }
}

TEST_CASE("kerr_newman reports the horizon of its hole") {
  const double a = 0.41;
  const double q = 0.67;
  const double radius = 1 + std::sqrt(1 - a * a - q * q);
  const auto model = kerr_newman().model({a, q});
  const Horizon horizon = model->black_hole({a, q}, nullptr)->background().horizon();
  CHECK(horizon.radius == near(radius, 1e-14));
  CHECK(horizon.angular_velocity == near(a / (radius * radius + a * a), 1e-12));
  CHECK(horizon.surface_gravity == near((radius - 1) / (radius * radius + a * a), 1e-12));
}

TEST_CASE("kerr_newman refuses extremal holes and naked singularities") {
  CHECK(kerr_newman().objection({0.6, 0.7999}).empty());
  for (const char* charge : {"0.8", "-0.8", "0.81"}) {
    const Outcome outcome = run_program({"run", source_tree() / "examples/kerr_newman.toml",
                                         "--set", std::string("parameters.charge=") + charge});
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(contains(outcome.err, "spin^2 + charge^2 must be below 1"), outcome.err);
  }
}

}  // namespace carillon::testing
