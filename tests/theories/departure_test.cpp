// The figures of the departure from general relativity.
#include "folder/baselines.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

/// The figures for one mode of a theory at these points.
Figures figures_of(const Setup& setup, const ModeLabel& label, std::vector<ParameterValues> grid) {
  Plan plan;
  plan.theory = {std::shared_ptr<const Theory>(), setup.theory};
  plan.grid = std::move(grid);
  plan.modes = {{label}};
  std::vector<ModeResult> rows;
  for (const ParameterValues& point : plan.grid) {
    rows.push_back(solve_mode(*setup.theory, {label}, point, {}));
  }
  return departure_figures(plan, rows, find_baselines(plan, rows, {}));
}

plot::Point last_point(const plot::Figure& figure) {
  return std::get<plot::Chart>(figure.content).series.front().points.back();
}

}  // namespace

// The charged frequency is from the tests of the Black Hole Perturbation Toolkit's QNM package.
TEST_CASE("the departure is from the uncoupled hole, whether or not the run holds that") {
  const Setup setup("kerr_newman");
  const ModeLabel label{2, 2, 0, "axial"};
  const Complex charged(0.3816771514, -0.0896123793);
  const Complex neutral = test::leaver_frequency(-2, 2, 2, 0, 0);
  for (const double first : {0.0, 0.1}) {
    const Figures figures = figures_of(setup, label, {{0, first}, {0, 0.5}});
    REQUIRE(figures.size() == 2);
    CHECK(figures[0].caption.find("charge = 0.") != std::string::npos);
    CHECK(last_point(figures[0]).y == near(100 * (charged.real() / neutral.real() - 1), 1e-5));
    CHECK(last_point(figures[1]).y == near(100 * (charged.imag() / neutral.imag() - 1), 1e-4));
  }
  CHECK(figures_of(setup, label, {{0, 0.5}}).size() == 1);
  CHECK(figures_of(setup, label, {{0, 0}, {0.1, 0}}).empty());
}

TEST_CASE("a first parameter that is no rotation counts as a coupling") {
  const Figures figures = figures_of(Setup("hayward.toml"), {1, 0, 0, "scalar"}, {{0.1}});
  REQUIRE(figures.size() == 1);
  CHECK(last_point(figures[0]).x ==
        near(100 * (0.294158488 / test::leaver_frequency(0, 1, 0, 0, 0).real() - 1), 1e-5));
}

}  // namespace carillon::testing
