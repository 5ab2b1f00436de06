// General relativity with a free scalar field, on Kerr's black hole. G = c = M = 1.
//
//   16 pi L = R - (1/2) (grad Phi)^2
#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

// What a user may set and ask for. Input checks, help text and output columns follow from it.
Description describe() {
  Description theory{.name = "my_theory", .summary = "General relativity with a scalar field"};
  theory.parameters.push_back(spin_parameter());
  theory.families = gravitational_families();
  theory.families.push_back({.name = "scalar", .help = "led by the scalar field", .lowest_l = 0});
  return theory;
}

class MyTheory final : public FieldTheory {
 public:
  MyTheory() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    // The stationary black hole, and its scalar field.
    const Jet spin = spacetime.number("spin");
    const Tensor hole = kerr_metric(spacetime, spin);
    const Jet hair = 0;

    // Each field is its background plus a perturbation.
    const Geometry geometry = spacetime.metric(hole, regge_wheeler_gauge(spacetime));
    const Jet wave = scalar_wave(spacetime, "Phi", "scalar", Parity::polar);
    const Jet phi = spacetime.scalar("Phi", hair, wave);

    // The nonlinear field equations: G_ab = source_ab, and box Phi = force. An index that appears
    // twice is summed with the metric.
    const auto [a, b] = indices<2>();
    const Tensor& g = geometry.metric();
    const Tensor gradient = geometry.nabla(phi);
    const Tensor square = (gradient(a) * gradient(b)).as(a, b);
    const Tensor source = square / 2 - square(a, a).scalar() / 4 * g;
    const Jet force = 0;

    // Einstein's equations with the trace reversed.
    spacetime.require_zero("Einstein", geometry.ricci() - source + source(a, a).scalar() / 2 * g);
    spacetime.require_zero("scalar", geometry.box(phi) - force);
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<MyTheory>())
