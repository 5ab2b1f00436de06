// Theories whose shifts are awkward, or do not exist.
#include "carillon/sdk/sdk.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using namespace sdk;

enum class Ansatz { solved, too_fast_hair };

/// Linear scalar-Gauss-Bonnet gravity at rest, with the coupling a function of the parameter.
class GaussBonnet final : public FieldTheory {
 public:
  GaussBonnet(const Parameter& parameter, Jet (*coupling)(const Jet&), Ansatz ansatz)
      : FieldTheory({.parameters = {spin_parameter(), parameter},
                     .families = {{"polar", "", 2}, {"axial", "", 2}, {"scalar", "", 0}}}),
        coupling_(coupling),
        ansatz_(ansatz) {}

  void define(Spacetime& spacetime) const override {
    const bool on = spacetime.is_on("x");
    const Tensor metric = on ? circular_metric(spacetime, 0) : kerr_metric(spacetime, 0);
    const Jet hair = on ? spacetime.unknown_function("Phi", Symmetry::even) /
                              pow(spacetime.position().r, ansatz_ == Ansatz::solved ? 1 : 2)
                        : 0;
    Action action(spacetime);
    const Jet phi = action.scalar({.name = "Phi", .family = "scalar", .background = hair});
    const Tensor gradient = action.geometry().nabla(phi);
    const Index a;
    const Jet lagrangian =
        action.geometry().ricci_scalar() - (gradient(a) * gradient(a)).scalar() / 2;
    action.perturb_metric(
        on ? lagrangian + coupling_(spacetime.number("x")) * phi * action.gauss_bonnet()
           : lagrangian,
        metric);
  }

 private:
  Jet (*coupling_)(const Jet&);
  Ansatz ansatz_;
};

/// Einstein's equations with a source that Schwarzschild's metric ignores.
class IgnoredSource final : public FieldTheory {
 public:
  IgnoredSource()
      : FieldTheory({.parameters = {spin_parameter(), {.name = "x", .leading_power = 1}},
                     .families = gravitational_families()}) {}

  void define(Spacetime& spacetime) const override {
    const Tensor metric = kerr_metric(spacetime, 0);
    const Geometry geometry = spacetime.metric(metric, regge_wheeler_gauge(spacetime));
    const auto [a, b, c, d] = indices<4>();
    const Tensor& riemann = geometry.riemann();
    const Jet source = spacetime.number("x") * (riemann(a, b, c, d) * riemann(a, b, c, d)).scalar();
    spacetime.require_zero("E", geometry.ricci() - source * geometry.metric());
  }
};

/// Another theory, whose asymptotic factors take no notice of one parameter.
class StaleFactors final : public Theory {
 public:
  StaleFactors(const Theory& theory, std::size_t parameter) : theory_(&theory), index_(parameter) {}

  [[nodiscard]] const Description& description() const override { return theory_->description(); }
  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues& example) const override {
    return std::make_unique<StaleModel>(theory_->model(example), index_);
  }

 private:
  struct StaleHole final : BlackHole {
    [[nodiscard]] const BackgroundMetric& background() const override { return own->background(); }
    [[nodiscard]] const LinearizedEquations& equations() const override { return own->equations(); }
    [[nodiscard]] const AsymptoticFactors& factors() const override { return stale->factors(); }

    std::unique_ptr<BlackHole> own;
    std::unique_ptr<BlackHole> stale;
  };

  struct StaleModel final : Model {
    StaleModel(std::unique_ptr<Model> model, std::size_t parameter)
        : own(std::move(model)), index(parameter) {}

    [[nodiscard]] const FieldSet& field_set() const override { return own->field_set(); }
    [[nodiscard]] std::unique_ptr<BlackHole> black_hole(
        const ParameterValues& values, const BackgroundSolution* solution) const override {
      ParameterValues without = values;
      without[index] = 0;
      auto hole = std::make_unique<StaleHole>();
      hole->own = own->black_hole(values, solution);
      hole->stale = own->black_hole(without, solution);
      return hole;
    }

    std::unique_ptr<Model> own;
    std::size_t index;
  };

  const Theory* theory_;
  std::size_t index_;
};

ModeResult shifted(const Theory& theory, const std::string& family, const ParameterValues& point,
                   std::size_t parameter = 1) {
  return solve_mode(theory, {{2, 2, 0, family}}, point, {}, ShiftRequest{parameter});
}

void check_fails(const ModeResult& row, const std::string& reason) {
  CHECK(row.status == Status::failed);
  CHECK_MESSAGE(contains(row.message, reason), row.message);
}

Jet itself(const Jet& x) { return x; }

}  // namespace

// Chung and Yunes, arXiv:2406.11986, have this to 2e-3 at spin 0.005.
TEST_CASE("a shift is the same however its coupling is written") {
  const ModeResult plain = shifted(
      GaussBonnet({.name = "x", .leading_power = 2}, itself, Ansatz::solved), "polar", {0, 0});
  REQUIRE_MESSAGE(plain.status == Status::converged, plain.message);
  const Complex shift = plain.shift.value().value;
  CHECK(shift == near({-0.226637, -0.075248}, 3e-3));

  using Coupling = Jet (*)(const Jet&);
  const Coupling root = [](const Jet& x) { return sqrt(x); };
  const Coupling negative_root = [](const Jet& x) { return sqrt(-x); };
  const Coupling large = [](const Jet& x) { return 10 * x; };
  for (const auto& [range, power, coupling, factor] :
       {std::tuple{Range{.lowest = 0}, 2, Coupling(itself), 1.0},
        {Range{.lowest = 0}, 1, root, 1.0},
        {Range{.highest = 0}, 1, negative_root, -1.0},
        {Range{}, 2, large, 100.0}}) {
    const GaussBonnet theory({.name = "x", .range = range, .leading_power = power}, coupling,
                             Ansatz::solved);
    const ModeResult row = shifted(theory, "polar", {0, 0});
    REQUIRE_MESSAGE(row.status == Status::converged, row.message);
    const Shift found = row.shift.value();
    CHECK(found.value == near(factor * shift, found.error + std::abs(factor) * plain.shift->error));
  }
}

TEST_CASE("a background that does not solve its equations has no shift") {
  const std::string reason = "the background does not solve the field equations once x is on";
  check_fails(shifted(IgnoredSource(), "axial", {0, 0}), reason);
  check_fails(shifted(GaussBonnet({.name = "x", .leading_power = 2}, itself, Ansatz::too_fast_hair),
                      "axial", {0, 0}),
              reason);
}

TEST_CASE("a factor that is wrong at the horizon or at infinity has no shift") {
  const std::string reason = "the asymptotic factors do not fit";
  const Setup charged("kerr_newman", {{"spin", 0.3}});
  check_fails(shifted(StaleFactors(*charged.theory, 1), "axial", charged.point), reason);
  const Setup massive("scalar_coupled");
  check_fails(shifted(StaleFactors(*massive.theory, 3), "scalar", massive.point, 3), reason);
}

// At turn = 1/2 the toy's two wells are alike, so a coupling splits them at first order.
TEST_CASE("twins that part at a lower order have no shift") {
  const Setup toy("two_wells", {{"turn", 0.5}});
  check_fails(shifted(*toy.theory, "shallow", toy.point), "moves with a lower power of coupling");
}

}  // namespace carillon::testing
