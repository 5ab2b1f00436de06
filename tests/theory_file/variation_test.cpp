// What the SDK makes of a Lagrangian: the order of its equations, its hair, its parities and its
// asymptotic factors.
#include <algorithm>
#include <numbers>

#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "theory_file/written.hpp"

namespace carillon::testing {
namespace {

const std::string scalar_theory = R"(
[parameters]
alpha = { default = 0 }
beta = { default = 0 }
[fields]
Phi = 'scalar'
[definitions]
u = 'nabla(Phi)'
H = 'nabla(nabla(Phi))'
X = '-u[a] * u[a] / 2'
)";

Setup with_terms(const std::string& terms, const Settings& settings) {
  return written("lagrangian = 'R + X + " + terms + "'" + scalar_theory, settings);
}

/// The highest derivative in the nonlinear equations of the hole, with all its hair.
int order_of(const std::string& terms) {
  const Setup setup = with_terms("beta * Phi * GaussBonnet + alpha * (" + terms + ")",
                                 {{"spin", 0.1}, {"alpha", 0.1}, {"beta", 0.1}});
  const auto model = setup.theory->model(setup.point);
  int order = 0;
  for (const Term& term : model->find<BackgroundEquations>()->terms()) {
    order = std::max(order, term.derivative.order());
  }
  CHECK(setup.theory->caution(setup.point).empty() == (order == 2));
  return order;
}

/// Each unknown function of the hole with its symmetry, and then the parity of Phi.
std::string ansatz_of(const std::string& terms, const Settings& settings) {
  const Setup setup = with_terms(terms, settings);
  const auto model = setup.theory->model(setup.point);
  std::string text;
  for (const BackgroundFunction& function : model->find<BackgroundEquations>()->functions()) {
    text += function.name + "+-?"[static_cast<int>(function.symmetry)] + " ";
  }
  if (!model->field_set().has_equatorial_parity()) {
    return text + "broken";
  }
  return text + (model->field_set().fields().back().parity == Parity::polar ? "polar" : "axial");
}

}  // namespace

TEST_CASE("higher derivatives that cancel drop out of the equations") {
  CHECK(
      order_of(
          "exp(Phi) * (R^2 - 4 * Ricci[a,b] * Ricci[a,b] + Riemann[a,b,c,d] * Riemann[a,b,c,d])") ==
      2);
  CHECK(order_of(
            "Phi^2 * (Weyl[a,b,c,d] * Weyl[a,b,c,d] - 2 * Ricci[a,b] * Ricci[a,b] + 2/3 * R^2)") ==
        2);
  // Horndeski's terms, and a total derivative.
  CHECK(order_of("X * box(Phi) + X^2 * R + 2 * X * (box(Phi)^2 - H[a,b] * H[a,b])") == 2);
  CHECK(order_of("X * Einstein[a,b] * H[a,b] - (box(Phi)^3 - 3 * box(Phi) * H[a,b] * H[a,b] + 2 * "
                 "H[a,b] * H[b,c] * H[c,a]) / 6") == 2);
  CHECK(order_of("Pontryagin + box(exp(Phi))") == 2);
}

TEST_CASE("higher derivatives that do not cancel stay, however small their term") {
  CHECK(order_of("Phi * Pontryagin") == 3);
  CHECK(order_of("X^2 * R + 2.000001 * X * (box(Phi)^2 - H[a,b] * H[a,b])") == 3);
  CHECK(order_of("GaussBonnet + exp(-300 * Phi^2) * R^2") == 4);
}

TEST_CASE("the hole gets just the hair that its equations source, with its parity") {
  const std::string both = "alpha * Phi * GaussBonnet + beta * Phi * Pontryagin";
  CHECK(ansatz_of(both, {{"spin", 0.5}}) == "polar");
  CHECK(ansatz_of(both, {{"alpha", 0.1}}) == "F0+ F1+ F2+ Phi+ polar");
  CHECK(ansatz_of(both, {{"beta", 0.1}}) == "axial");
  CHECK(ansatz_of(both, {{"spin", 0.5}, {"beta", 0.1}}) == "F0+ F1+ F2+ W+ Phi- axial");
  CHECK(ansatz_of(both, {{"spin", 0.5}, {"alpha", 0.1}, {"beta", 0.1}}) ==
        "F0? F1? F2? W? Phi? broken");
  CHECK(ansatz_of("alpha * Phi^2 * GaussBonnet", {{"spin", 0.5}, {"alpha", 0.1}}) == "polar");
  CHECK(ansatz_of("alpha * Phi^2 * Pontryagin", {{"alpha", 0.1}}) == "broken");
}

TEST_CASE("two Lagrangians that differ by a divergence have the same modes on a hairy hole") {
  const Settings settings{{"alpha", 0.1}, {"beta", 2}};
  const std::string hair = "alpha * Phi * GaussBonnet + beta * ";
  const ModeLabel label{2, 2, 0, "Phi"};
  const ModeResult first =
      with_terms(hair + "Einstein[a,b] * u[a] * u[b]", settings).mode(label, 1e-7);
  REQUIRE(first.status == Status::converged);
  check_figure(
      with_terms(hair + "(X * R + box(Phi)^2 - H[a,b] * H[a,b])", settings).mode(label, 1e-7),
      first.omega, 1e-7);
  CHECK(std::abs(with_terms(hair + "0", settings).mode(label, 1e-7).omega - first.omega) > 1e-5);
}

TEST_CASE("on a spherical hole, a mode does not depend on m") {
  const Settings hairy{{"alpha", 0.1}, {"beta", 0.5}};
  const std::string terms = "alpha * Phi * GaussBonnet + beta * Einstein[a,b] * u[a] * u[b]";
  for (const Setup& setup :
       {Setup("vacuum.toml"), Setup("einstein_maxwell.toml", {{"charge", 0.5}}),
        with_terms(terms, hairy)}) {
    for (const char* family : {"polar", "axial"}) {
      const Complex omega = setup.mode({2, 0, 0, family}, 1e-6).omega;
      check_figure(setup.mode({2, 1, 0, family}, 1e-6), omega, 1e-6);
    }
  }
}

TEST_CASE("the equations are analytic on a loop around the horizon") {
  // The frame has a branch point there, and the dual depends on its orientation.
  const Setup setup = with_terms("alpha * Phi^2 * Pontryagin + beta * Phi * Einstein[a,b] * H[a,b]",
                                 {{"spin", 0.6}, {"alpha", 0.1}, {"beta", 0.1}});
  for (const Setup& each : {setup, Setup("chern_simons.toml", {{"beta", 0.1}})}) {
    const auto model = each.theory->model(each.point);
    const auto hole = model->black_hole(each.point, nullptr);
    // By Cauchy's theorem, the mean over a circle does not depend on its radius.
    const auto means_at = [&](double radius) {
      constexpr int points = 32;
      constexpr double latitude = 0.4;
      std::vector<Complex> means(hole->equations().terms().size());
      std::vector<Complex> values(means.size());
      for (int k = 0; k < points; ++k) {
        const Complex height = std::polar(radius, 2 * std::numbers::pi * k / points);
        hole->equations().coefficients({{&height, 1}, {&latitude, 1}}, values);
        std::ranges::transform(means, values, means.begin(), [](Complex sum, Complex value) {
          return sum + value / double{points};
        });
      }
      return means;
    };
    const std::vector<Complex> inner = means_at(0.2);
    const std::vector<Complex> outer = means_at(0.5);
    double worst = 0;
    for (std::size_t k = 0; k < inner.size(); ++k) {
      worst += std::abs(inner[k] - outer[k]);
    }
    CHECK(worst < 1e-8);
  }
}

// The figure is from a one-dimensional solver.
TEST_CASE("a vector with no gauge symmetry is massive, and has its longitudinal wave") {
  const Setup setup = written(
      "lagrangian = 'R - exterior(B)[a,b] * exterior(B)[a,b] / 4 - mu^2 * B[a] * B[a] / 2'\n"
      "fields.B = 'vector'\nparameters.mu.default = 0.2");
  CHECK(setup.theory->description().families.at(2).lowest_l == 0);
  check_figure(setup.mode({1, 1, 0, "B_polar", ModeKind::bound}, 1e-9),
               {0.19532564331, -1.06451361e-4}, 1e-9);
}

TEST_CASE("a function of the field strength keeps the gauge symmetry") {
  const auto hole_of = [](const std::string& matter) {
    const Setup setup = written("lagrangian = 'R + " + matter +
                                "'\nparameters.Q.default = 0.5\n"
                                "fields.A = { type = 'vector', charge = 'Q' }\ndefinitions.X = "
                                "'exterior(A)[a,b] * exterior(A)[a,b]'");
    return setup.quantity(setup.background(1e-9), "surface_gravity");
  };
  // Born and Infeld's theory, and its series in a weak field.
  const double whole = hole_of("40 * (1 - sqrt(1 + X / 20))");
  CHECK(whole == near(hole_of("-X + X^2 / 80 - X^3 / 3200"), 1e-9));
  // These agree with the series through X^2, and differ from it by a thousandth of that term.
  for (const char* same :
       {"40 * (exp(-X / 40) - 1)", "-40 * log(1 + X / 40)", "80 / (1 + X / 80) - 80",
        "-40 * sin(X / 40) + 40 * (1 - cos(X / 40))"}) {
    CHECK_MESSAGE(hole_of(same) == near(whole, 2e-8), same);
  }
  CHECK(std::abs(whole - hole_of("-X")) > 1e-6);
}

TEST_CASE("a mass is read off the equations, however the kinetic term is scaled") {
  const Setup setup = written("lagrangian = 'R + 3 * (" + kinetic +
                              " + mu^2 * (cos(Phi) - 1))'\n"
                              "parameters.mu = { default = 0.2 }\nfields.Phi = 'scalar'");
  // Computed with a separate one-dimensional solver.
  check_figure(setup.mode({1, 1, 0, "Phi"}, 1e-7), {0.310957, -0.086593}, 1e-6);
}

TEST_CASE("on a fixed metric, the fall-off of a field is read off its equation") {
  // With Phi = r Psi this is a massless Psi, so Phi falls more slowly than a scalar is taken to.
  const Setup setup =
      written("lagrangian = '-nabla(Phi / r)[a] * nabla(Phi / r)[a]'\nfixed_metric = '" +
              static_metric + "'\nfields.Phi = 'scalar'\n" + schwarzschild);
  check_figure(setup.mode({1, 0, 0, "Phi"}, 1e-8), test::leaver_frequency(0, 1, 0, 0, 0), 1e-8);
}

TEST_CASE("a root stays on its branch along a contour that turns far") {
  const Setup setup = written("fixed_metric = '" + static_metric +
                              "'\n[definitions]\nf = '1 - 2 * r / (r^12)^(1/6)'");
  const ModeResult mode =
      solve_mode(*setup.theory, {{2, 0, 0, "scalar"}}, {}, {.contour_angle = 40});
  check_figure(mode, test::leaver_frequency(0, 2, 0, 0, 0), 1e-8);
}

TEST_CASE("a charged hole that is solved for has the modes of the one in closed form" *
          doctest::test_suite("slow")) {
  const Setup setup = written(R"(lagrangian = "R - exterior(A)[a,b] * exterior(A)[a,b]"
    parameters.Q = { default = 0.5 }
    fields.A = { type = "vector", charge = "Q" })",
                              {{"spin", 0.6}});
  // From the tests of the Black Hole Perturbation Toolkit's QNM package.
  check_figure(setup.mode({2, 2, 0, "polar"}, 1e-7), {0.5361271297, -0.0811783720}, 1e-7);
}

TEST_CASE("Einstein-Maxwell-dilaton theory has the modes of its static hole" *
          doctest::test_suite("slow")) {
  const Setup setup = written(R"(
    lagrangian = "R - 2 * nabla(phi)[a] * nabla(phi)[a] - exp(-2 * phi) * F[a,b] * F[a,b]"
    parameters.Q = { default = 0.5 }
    fields = { phi = "scalar", A = { type = "vector", charge = "Q" } }
    definitions.F = "exterior(A) ")");
  // Computed with a separate one-dimensional solver, on the hole of Garfinkle, Horowitz and
  // Strominger.
  check_figure(setup.mode({2, 0, 0, "axial"}, 1e-8), {0.381974102, -0.089811009}, 1e-8);
  check_figure(setup.mode({2, 0, 0, "A_axial"}, 1e-8), {0.491910581, -0.097312737}, 1e-8);
}

}  // namespace carillon::testing
