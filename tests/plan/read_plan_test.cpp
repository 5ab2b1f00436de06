// What good input means.
#include <cmath>

#include "plan/reading.hpp"
#include "support/scratch.hpp"

using namespace carillon;
using namespace carillon::testing;

namespace {

std::vector<double> turns(const std::string& value) {
  return column(plan_of(opening + "[parameters]\nturn = " + value), 0);
}

}  // namespace

TEST_CASE("the least input takes every default") {
  const Plan plan = plan_of(opening);
  CHECK(plan.grid == std::vector<ParameterValues>{{0, 0, 1, 0}});
  REQUIRE(plan.modes.size() == 2);
  CHECK(plan.modes[0].label == ModeLabel{2, 2, 0, "even"});
  CHECK(plan.modes[1].label == ModeLabel{2, 2, 0, "odd"});
  CHECK(plan.solver.tolerance == 1e-8);
  CHECK_FALSE((plan.shift || plan.spectrum || plan.units || plan.fit || plan.fields));
  CHECK(plan.warnings.empty());
}

TEST_CASE("the grid varies the first declared parameter fastest, whatever the order typed") {
  const Plan plan = plan_of(
      opening + "[parameters]\nshape = [\"flat\", \"round\"]\norder = 3\nturn = [0.2, 0.1]");
  CHECK(plan.grid == std::vector<ParameterValues>{
                         {0.2, 0, 3, 1}, {0.1, 0, 3, 1}, {0.2, 0, 3, 0}, {0.1, 0, 3, 0}});
}

TEST_CASE("a range gives the numbers that one would type, its end included") {
  CHECK(turns("{ from = 0, to = 0.3, step = 0.1 }") == std::vector{0.0, 0.1, 0.2, 0.3});
  CHECK(turns("{ from = 0.3, to = -0.1, step = -0.1 }") == std::vector{0.3, 0.2, 0.1, 0.0, -0.1});
  CHECK(turns("{ from = 0.1, to = 0.7, points = 4 }") == std::vector{0.1, 0.3, 0.5, 0.7});
  CHECK(turns("{ from = 0.5, to = 0.5, step = 0.1 }") == std::vector{0.5});
  CHECK(turns("{ from = 0, to = 0.1, step = 0.0333333333 }").back() == 0.1);
  CHECK_FALSE(std::signbit(turns("-0.0").front()));
}

TEST_CASE("a range that steps past its end stops before it, with a warning") {
  const Plan plan = plan_of(opening + "[parameters]\nturn = { from = 0.7, to = 0.95, step = 0.1 }");
  CHECK(column(plan, 0) == std::vector{0.7, 0.8, 0.9});
  REQUIRE(plan.warnings.size() == 1);
  CHECK(contains(plan.warnings[0], "in.toml:6: parameters.turn"));
  CHECK(contains(plan.warnings[0], "stops at 0.9"));
}

TEST_CASE("lists of l, m and n give every combination") {
  const Plan plan =
      plan_of(opening +
              "[[modes]]\nl = [1, 3]\nm = { from = -1, to = 0, step = 1 }\nn = 4\nfamily = 'soft'");
  REQUIRE(plan.modes.size() == 6);
  CHECK(plan.modes[2].label == ModeLabel{1, -1, 4, "soft"});
  CHECK(plan.modes[3].label == ModeLabel{1, 0, 4, "soft"});
  CHECK(plan.modes[5].label == ModeLabel{3, 0, 4, "soft"});
}

TEST_CASE("a guess may be written in each of the usual ways") {
  for (const std::string guess : {"[0.37, -0.08]", "{ re = 0.37, im = -0.08 }", "'0.37-0.08i'",
                                  "'0.37 - 0.08 j'", "'3.7e-1-8e-2i'", "'+.37\u22120.08i'"}) {
    CAPTURE(guess);
    CHECK(plan_of(opening + "guess = " + guess).modes.at(1).guess == Complex(0.37, -0.08));
  }
  CHECK(plan_of(opening + "guess = '-2i'").modes.at(0).guess == Complex(0, -2));
}

TEST_CASE("every solver setting reaches the options") {
  const SolverOptions options = plan_of(opening + R"([solver]
tolerance = 1e-15
radial_degree = 30
angular_width = 7
radial_scale = 3
contour_angle = 35.5
linear_solver = "pseudo_inverse"
parity_split = false
interpolate = false
effort = 2.5
extra_horizon_powers = 1
extra_infinity_powers = [0, 1, 2, 3])")
                                    .solver;
  CHECK(options.tolerance == 1e-15);
  CHECK(options.radial_degree == 30);
  CHECK(options.angular_width == 7);
  CHECK(options.radial_scale == 3.0);
  CHECK(options.contour_angle == 35.5);
  CHECK(options.linear_solver == LinearSolver::pseudo_inverse);
  CHECK_FALSE(options.parity_split);
  CHECK_FALSE(options.interpolate);
  CHECK(options.effort == 2.5);
  CHECK(options.extra_horizon_powers == std::vector{1});
  CHECK(options.extra_infinity_powers == std::vector{0, 1, 2, 3});
}

TEST_CASE("every other section reaches the plan") {
  const Plan plan = plan_of(opening + R"([parameters]
load = [0, 1, 2, 3]
[shift]
parameter = "load"
tolerance = 1e-3
[spectrum]
m = -1
re_omega = { from = 0.3, to = 0.9 }
im_omega = [0, -0.25]
family = ["odd", "soft"]
highest_l = 5
[units]
solar_masses = 62
redshift = 0.09
[fit]
degree = 2
[fields]
height = [0.5, 2.0]
chi = { from = -1, to = 1, points = 3 }
[diagnostics]
map_width = 0.05
map_points = 11)");
  CHECK(plan.shift.value().parameter == 1);
  CHECK(plan.shift->tolerance == 1e-3);
  CHECK(plan.spectrum.value().m == -1);
  CHECK(plan.spectrum->lowest == Complex(0.3, -0.25));
  CHECK(plan.spectrum->highest == Complex(0.9, 0));
  CHECK(plan.spectrum->families == std::vector<std::string>{"odd", "soft"});
  CHECK(plan.spectrum->highest_l == 5);
  CHECK(plan.units.value().solar_masses == 62);
  CHECK(plan.units->redshift == 0.09);
  CHECK(plan.fit.value().parameter == 1);
  CHECK(plan.fit->degree == 2);
  CHECK(plan.fields.value().from_horizon);
  CHECK(plan.fields->r == std::vector{0.5, 2.0});
  CHECK(plan.fields->chi == std::vector{-1.0, 0.0, 1.0});
  CHECK(plan.diagnostics.value().map_width == 0.05);
  CHECK(plan.diagnostics->map_points == 11);
}

TEST_CASE("an override replaces a value, a part of a range, or a key of every mode") {
  const std::string text =
      opening + "[[modes]]\nl = 3\nm = 3\n[parameters]\nturn = { from = 0, to = 0.9, step = 0.1 }";
  CHECK(column(plan_of(text, {"parameters.turn=0.3", "parameters.turn = 0.7"}), 0) ==
        std::vector{0.7});
  CHECK(column(plan_of(text, {"parameters.turn.to=0.1"}), 0) == std::vector{0.0, 0.1});
  CHECK(column(plan_of(text, {"parameters.turn={from=0,to=0.5,points=2}"}), 0) ==
        std::vector{0.0, 0.5});
  CHECK(plan_of(text, {"solver.tolerance=1e-4"}).solver.tolerance == 1e-4);

  const Plan plan = plan_of(text, {"modes.family=odd", "modes.guess=0.4-0.1i"});
  REQUIRE(plan.modes.size() == 2);
  CHECK(plan.modes[1].label == ModeLabel{3, 3, 0, "odd"});
  CHECK(plan.modes[0].guess == Complex(0.4, -0.1));
}

TEST_CASE("a plugin's path starts from the folder of the file") {
  ScratchFolder folder;
  const auto library =
      folder.write("étude 1/lib/mine.so", read_file(test_plugin_path("declared_only")));
  const auto file = folder.write("étude 1/in.toml", "theory = 'lib/mine.so'\n");
  CHECK(read_plan(file, {.purpose = Purpose::background}).plugin_path == canonical(library));
}
