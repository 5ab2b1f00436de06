// Plugins in C++ that lean on the SDK for their equations, their factors and their diagnoses.
#include <functional>

#include "carillon/sdk/sdk.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using namespace sdk;
using enum Coordinate;

/// A theory with the parameters spin, Q and q.
class Given final : public FieldTheory {
 public:
  explicit Given(std::function<void(Spacetime&)> define, std::vector<Family> families = {{"Phi"}})
      : FieldTheory({.name = "given",
                     .parameters = {spin_parameter(), {.name = "Q"}, {.name = "q"}},
                     .families = std::move(families)}),
        define_(std::move(define)) {}

  void define(Spacetime& spacetime) const override { define_(spacetime); }

 private:
  std::function<void(Spacetime&)> define_;
};

Tensor static_hole(const Position& at, const Jet& f) {
  Tensor g(2);
  g(t, t) = -f;
  g(r, r) = 1 / f;
  g(chi, chi) = at.r * at.r / (1 - at.chi * at.chi);
  g(phi, phi) = at.r * at.r * (1 - at.chi * at.chi);
  return g;
}

/// box Phi = mu^2 Phi, times `factor`, for a field that is declared with the mass `declared`.
void klein_gordon(Spacetime& spacetime, const Tensor& hole, const Jet& mu = 0,
                  const Jet& declared = 0, const Jet& factor = 1) {
  const Geometry geometry = spacetime.metric(hole, Tensor(2));
  const Jet field =
      spacetime.scalar("Phi", 0, scalar_wave(spacetime, "Phi", "Phi", Parity::polar, declared));
  spacetime.require_zero("wave", factor * (geometry.box(field) - mu * mu * field));
}

void charged_scalar(Spacetime& spacetime) {
  const Jet spin = spacetime.number("spin");
  const Jet charge = spacetime.number("Q");
  const Position at = spacetime.find_horizon();
  const Jet sin2 = 1 - at.chi * at.chi;
  const Jet sigma = at.r * at.r + pow(spin * at.chi, 2);
  const Jet pull = (2 * at.r - charge * charge) / sigma;
  Tensor hole = static_hole(at, 1 - pull);
  hole(r, r) = sigma / (at.r * at.r + spin * spin - pull * sigma);
  hole(chi, chi) = sigma / sin2;
  hole(phi, phi) += spin * spin * sin2 * (1 + sin2 * pull);
  hole.set_symmetric(t, phi, -spin * sin2 * pull);
  Tensor coulomb(1);
  coulomb(t) = -charge * at.r / sigma;
  coulomb(phi) = -spin * sin2 * coulomb(t);

  Action action(spacetime);
  const auto [x, y] = action.complex_scalar({.name = "Phi"});
  const Tensor coupling = spacetime.number("q") * action.given(coulomb);
  const Tensor real = action.geometry().nabla(x) + coupling * y;
  const Tensor imaginary = action.geometry().nabla(y) - coupling * x;
  const Index a;
  action.fix_metric(-(real(a) * real(a) + imaginary(a) * imaginary(a)).scalar(), hole);
}

ModeResult mode_of(const Theory& theory, const ParameterValues& point) {
  return solve_mode(theory, {{1, 1, 0, "Phi"}}, point, {.tolerance = 1e-8});
}

}  // namespace

// The figures of this file were computed with separate one-dimensional solvers.
TEST_CASE("a charged field needs no asymptotic factor from its author") {
  const Given theory(charged_scalar);
  check_figure(mode_of(theory, {0.5, 0.5, 0.01}), {0.370898183, -0.093476237}, 1e-8);
  check_figure(mode_of(theory, {0.6, 0.5, -0.5}), {0.28981968984, -0.0836638018}, 1e-8);
}

TEST_CASE("a mass that is left out is derived, and a wrong one is named") {
  const auto declared_as = [](double share) {
    return Given([share](Spacetime& spacetime) {
      const Jet mu = spacetime.number("q");
      klein_gordon(spacetime, kerr_metric(spacetime, spacetime.number("spin")), mu, share * mu);
    });
  };
  for (const double share : {0, 1}) {
    check_figure(mode_of(declared_as(share), {0.9, 0, 0.3}), {0.45394893464, -0.0667315184}, 1e-8);
  }
  const ModeResult wrong = mode_of(declared_as(2), {0, 0, 0.3});
  CHECK(wrong.status == Status::failed);
  CHECK_MESSAGE(contains(wrong.message, "Phi is declared with the mass"), wrong.message);
}

TEST_CASE("a massive vector's Lagrangian gives the modes of Proca's equations") {
  const std::vector<Family> families{{"A_polar"}, {"A_axial", "", 1}};
  const auto [a, b] = indices<2>();
  const Given varied(
      [a = a, b = b](Spacetime& spacetime) {
        const Tensor hole = kerr_metric(spacetime, spacetime.number("spin"));
        Action action(spacetime);
        const Tensor vector = action.vector({.name = "A", .massive = true});
        const Tensor field = action.geometry().exterior(vector);
        action.fix_metric(
            -(field(a, b) * field(a, b)).scalar() / 4 - 0.01 * (vector(a) * vector(a)).scalar() / 2,
            hole);
      },
      families);
  const Given by_hand(
      [a = a, b = b](Spacetime& spacetime) {
        const Geometry geometry =
            spacetime.metric(kerr_metric(spacetime, spacetime.number("spin")), Tensor(2));
        const Tensor vector = spacetime.tensor(
            "A", Tensor(1), massive_vector_wave(spacetime, "A", "A_polar", "A_axial"));
        spacetime.field("A3").mass = 0.1;
        spacetime.require_zero(
            "Proca", geometry.nabla(geometry.exterior(vector))(a, a, b) - 0.01 * vector(b));
        spacetime.require_zero("Lorenz", geometry.nabla(vector)(a, a).scalar());
      },
      families);
  const ModeRequest mode{{1, 1, 0, "A_axial"}};
  check_figure(solve_mode(varied, mode, {0.3, 0, 0}, {.tolerance = 1e-7}),
               solve_mode(by_hand, mode, {0.3, 0, 0}, {.tolerance = 1e-7}).omega, 1e-7);
}

TEST_CASE("a derivative may be taken at a plain number, of a function that holds a parameter") {
  const Given theory([](Spacetime& spacetime) {
    const Jet q = spacetime.number("q");
    const Jet slope = derivative([&](const Jet& x) { return x + 0 * (x + q); }, 2);
    klein_gordon(spacetime, kerr_metric(spacetime, 0), 0, 0, slope);
  });
  check_figure(mode_of(theory, {0, 0, 0.1}), test::leaver_frequency(0, 1, 1, 0, 0), 1e-8);
}

TEST_CASE("a plugin's metric with no horizon, or that is not flat far away, is named") {
  const Given theory([](Spacetime& spacetime) {
    const Position at = spacetime.place_horizon(2);
    const Jet f =
        1 - 2 / at.r + spacetime.number("Q") / (at.r * at.r) - spacetime.number("q") * at.r * at.r;
    klein_gordon(spacetime, static_hole(at, f));
  });
  CHECK(theory.objection({0, 0, 0}).empty());
  CHECK(contains(theory.objection({0, 1.1, 0}), "the metric has no horizon"));
  CHECK(contains(theory.objection({0, 0, 0.05}), "past the Nariai limit"));
  CHECK(contains(theory.objection({0, 0, -1e-9}), "not asymptotically flat"));
}

TEST_CASE("a Lagrangian gives the hole, and the entropy, of its field equations") {
  const Given theory(
      [](Spacetime& spacetime) {
        Action action(spacetime);
        const Jet field = action.scalar({.name = "Phi"});
        const Tensor gradient = action.geometry().nabla(field);
        const Index a;
        action.solve_for_hole(action.geometry().ricci_scalar() -
                              (gradient(a) * gradient(a)).scalar() / 2 +
                              spacetime.number("q") * field * action.gauss_bonnet());
      },
      {{"Phi"}, {"polar", "", 2}, {"axial", "", 2}});
  const Setup by_hand("scalar_coupled", {{"gauss_bonnet", 0.2}});
  const BackgroundResult expected = by_hand.background(1e-9);
  BackgroundResult found;
  solve_backgrounds(theory, {{0}, {{0, 0, 0.2}}}, {.tolerance = 1e-9},
                    [&](std::size_t /*index*/, BackgroundResult hole) { found = std::move(hole); });
  REQUIRE(found.quantities.size() == 4);
  CHECK(found.quantities[1] == near(by_hand.quantity(expected, "surface_gravity"), 1e-9));
  CHECK(found.quantities[3] == near(by_hand.quantity(expected, "entropy"), 1e-8));
}

TEST_CASE("a Lagrangian that is not a scalar is refused") {
  const Given theory([](Spacetime& spacetime) {
    Action action(spacetime);
    const Tensor gradient = action.geometry().nabla(action.scalar({.name = "Phi"}));
    action.solve_for_hole(action.geometry().ricci_scalar() + gradient(t) * gradient(t));
  });
  CHECK(contains(theory.objection({0, 0, 0}), "the Lagrangian is not a scalar"));
}

}  // namespace carillon::testing
