// einstein_maxwell_dilaton, whose holes are always solved for, against those with a closed form.
#include <numbers>

#include "support/near.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using std::numbers::pi;

Setup dilaton(double charge, double spin = 0, double alpha = 1) {
  return {"einstein_maxwell_dilaton", {{"spin", spin}, {"charge", charge}, {"dilaton", alpha}}};
}

/// The static hole of Gibbons and Maeda, and of Garfinkle, Horowitz and Strominger.
constexpr const char* closed_form = R"toml(name = "static_dilaton"
lagrangian = "R - 2 * nabla(Phi)[a] * nabla(Phi)[a] - exp(-2 * Phi) * F[a,b] * F[a,b]"
metric = "-f * dt^2 + dr^2 / f + r * (r - Q^2) * (dtheta^2 + sin(theta)^2 * dphi^2)"
[parameters]
Q = { default = 0 }
[fields]
Phi = { type = "scalar", background = "log(1 - Q^2 / r) / 2" }
A = { type = "vector", background = "-Q / r * dt" }
[definitions]
F = "exterior(A)"
f = "1 - 2 / r"
)toml";

constexpr const char* jordan_frame = R"toml(name = "jordan"
lagrangian = "f * R - (2 * f - 6 * xi^2 * Phi^2 / f) * K - exp(-2 * Phi) * F[a,b] * F[a,b]"
[parameters]
Q = { default = 0 }
xi = { default = 0 }
[fields]
Phi = "scalar"
A = { type = "vector", charge = "Q" }
[definitions]
F = "exterior(A)"
K = "nabla(Phi)[a] * nabla(Phi)[a]"
f = "1 + xi * Phi^2"
)toml";

}  // namespace

TEST_CASE("where there is no dilaton hole, the bound is named") {
  const auto objection = [](const Setup& setup) { return setup.theory->objection(setup.point); };
  CHECK(contains(objection(dilaton(1.42)), "|charge| must be below 1.41421"));
  CHECK(contains(objection(dilaton(0.6, 0.8, 0)), "|spin| must be below 0.8 "));
  CHECK(contains(objection(dilaton(1, 0.7, std::sqrt(3))), "|spin| must be below 0.58998"));
  CHECK(objection(dilaton(1.9, 0, std::sqrt(3))).empty());
}

TEST_SUITE("slow") {
  TEST_CASE("static dilaton holes are the closed form, almost to the singular one") {
    for (const double charge : {0.5, 1.4}) {
      const Setup setup = dilaton(charge);
      const BackgroundResult hole = setup.background(1e-8);
      REQUIRE_MESSAGE(hole.status == Status::converged, hole.message);
      CHECK(setup.quantity(hole, "area") == near(8 * pi * (2 - charge * charge), hole.error));
      CHECK(setup.quantity(hole, "surface_gravity") == near(0.25, hole.error));
      CHECK(setup.quantity(hole, "phi_charge") == near(-charge * charge / 2, hole.error));
    }
  }

  // The figures are from the two coupled radial equations of the axial modes, good to 3e-9.
  TEST_CASE("the modes of static dilaton holes are those of the closed form") {
    check_figure(dilaton(1).mode({2, 2, 0, "axial"}, 1e-8), {0.429926229, -0.093754022}, 1e-8);
    check_figure(dilaton(1).mode({2, 2, 0, "em_axial"}, 1e-8), {0.627083634, -0.104629498}, 1e-8);
    ScratchFolder folder;
    const Setup exact(folder.write("static_dilaton.toml", closed_form).string(), {{"Q", 1.4}});
    for (const auto& [family, there] :
         {std::pair{"polar", "polar"}, {"scalar", "Phi"}, {"em_axial", "A_axial"}}) {
      const ModeResult row = dilaton(1.4).mode({2, 2, 0, family}, 1e-8);
      const ModeResult known = exact.mode({2, 2, 0, there}, 1e-9);
      check_figure(row, known.omega, row.error + known.error);
    }
  }

  // From the tests of the Black Hole Perturbation Toolkit's QNM package.
  TEST_CASE("with no dilaton the modes are Kerr-Newman's") {
    check_figure(dilaton(0.5, 0.6, 0).mode({2, 2, 0, "polar"}, 1e-7), {0.5361271297, -0.0811783720},
                 1e-7);
  }

  TEST_CASE("all five families of a rotating dilaton hole are the same on another contour") {
    const Setup setup = dilaton(0.5, 0.6);
    for (const char* family : {"polar", "axial", "em_polar", "em_axial", "scalar"}) {
      const ModeResult other = solve_mode(*setup.theory, {{2, 2, 0, family}}, setup.point,
                                          {.tolerance = 1e-7, .contour_angle = 10});
      const ModeResult row = setup.mode({2, 2, 0, family}, 1e-6);
      check_figure(row, other.omega, row.error + other.error);
    }
  }

  // The metric is multiplied by 1 / f, which changes no frequency, and leaves Maxwell's term alone.
  TEST_CASE("the same theory in Jordan's frame has the same modes") {
    ScratchFolder folder;
    const Setup jordan(folder.write("jordan.toml", jordan_frame).string(),
                       {{"spin", 0.3}, {"Q", 0.5}, {"xi", 0.8}});
    for (const auto& [family, there] : {std::pair{"polar", "polar"}, {"scalar", "Phi"}}) {
      const ModeResult row = jordan.mode({2, 2, 0, there}, 1e-7);
      const ModeResult known = dilaton(0.5, 0.3).mode({2, 2, 0, family}, 1e-7);
      check_figure(row, known.omega, row.error + known.error);
    }
  }

  // Kerr's hole of mass m and spin a, boosted with speed v along a fifth dimension.
  TEST_CASE("dilaton = sqrt(3) gives the rotating hole of Kaluza and Klein") {
    const double v = 0.6;
    const double slow = std::sqrt(1 - v * v);
    const double m = (1 - v * v) / (1 - v * v / 2);
    const double a = 0.6 * m;
    const Setup setup = dilaton(m * v / (1 - v * v), m * a / slow, std::sqrt(3));
    const BackgroundResult hole = setup.background(1e-8);
    REQUIRE_MESSAGE(hole.status == Status::converged, hole.message);
    const double gap = std::sqrt(m * m - a * a);
    const double ring = 2 * m * (m + gap);
    CHECK(setup.quantity(hole, "area") == near(4 * pi * ring / slow, hole.error));
    CHECK(setup.quantity(hole, "horizon_angular_velocity") == near(a * slow / ring, hole.error));
    CHECK(setup.quantity(hole, "surface_gravity") == near(gap * slow / ring, hole.error));
    CHECK(setup.quantity(hole, "phi_charge") ==
          near(-std::sqrt(3) * m * v * v / (2 * slow * slow), hole.error));
  }

  TEST_CASE("a branch is said to end only where it does") {
    const std::string short_of_it = dilaton(1.4141).background(1e-6).message;
    CHECK_MESSAGE(contains(short_of_it, "the solver gives up"), short_of_it);
    const std::string beyond = dilaton(0.6, 0.95).background(1e-6).message;
    CHECK_MESSAGE(contains(beyond, "the branch of black holes ends near spin = 0.8"), beyond);
    CHECK(contains(beyond, "the surface gravity vanishes"));
  }
}

}  // namespace carillon::testing
