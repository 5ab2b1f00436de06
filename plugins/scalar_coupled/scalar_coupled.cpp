// A massive scalar coupled to curvature, with G = c = M = 1:
//
//   16 pi L = R - (1/2) (grad Phi)^2 - (1/2) mu^2 Phi^2 + alpha f(Phi) G + beta Phi P.
//
// G = D_abcd R^abcd is the Gauss-Bonnet density, where D is minus the double dual of Riemann's
// tensor, and P = R*_abcd R^abcd is the Pontryagin density. The field equations are
//
//   G_ab = T_ab / 2 - 4 alpha D_acbd nabla^c nabla^d f - 4 beta nabla^c (R*_(a|c|b)d nabla^d Phi),
//
//   box Phi - mu^2 Phi + alpha f'(Phi) G + beta P = 0,
//
// with T_ab = nabla_a Phi nabla_b Phi - (1/2) g_ab ((grad Phi)^2 + mu^2 Phi^2).
#include <algorithm>
#include <array>
#include <cmath>

#include "carillon/sdk/sdk.hpp"

namespace {

using namespace carillon;
using namespace carillon::sdk;

/// A new coupling function is one more entry of `couplings`.
struct Coupling {
  const char* name;
  Jet (*f)(const Jet& phi, const Jet& g);
  /// Whether f(-Phi) = f(Phi). Then f'(0) = 0, and curvature alone grows no hair.
  bool even;
};

constexpr std::array couplings{
    Coupling{"linear", [](const Jet& phi, const Jet& /*g*/) { return phi; }, false},
    Coupling{"exponential", [](const Jet& phi, const Jet& g) { return (exp(g * phi) - 1) / g; },
             false},
    Coupling{"quadratic", [](const Jet& phi, const Jet& /*g*/) { return phi * phi / 2; }, true},
    Coupling{"gaussian",
             [](const Jet& phi, const Jet& g) { return (1 - exp(-g * phi * phi)) / (2 * g); },
             true},
};

/// Past this, the Chern-Simons term is no small correction on a rotating hole.
constexpr double small_chern_simons = 0.1;

constexpr std::size_t gauss_bonnet_index = 1;

Description describe() {
  Parameter coupling{.name = "coupling", .help = "the function f", .type = ParameterType::choice};
  for (const Coupling& each : couplings) {
    coupling.choices.emplace_back(each.name);
  }
  std::vector<Family> families = gravitational_families();
  families.push_back({"scalar", "led by the scalar field", 0, false});
  return {.name = "scalar_coupled",
          .summary = "A massive scalar with Gauss-Bonnet and Chern-Simons couplings",
          .parameters =
              {spin_parameter(),
               {.name = "gauss_bonnet", .help = "alpha / M^2", .leading_power = 2},
               {.name = "chern_simons", .help = "beta / M^2", .leading_power = 2},
               {.name = "scalar_mass", .help = "mu M", .range = {.lowest = 0}, .leading_power = 2},
               coupling,
               {.name = "steepness",
                .help = "g, in the exponential and Gaussian couplings",
                .default_value = 1,
                .range = {.lowest = 0, .open = true},
                .origin = 1},
               {.name = "branch",
                .help = "which holes, for the quadratic and Gaussian couplings",
                .type = ParameterType::choice,
                .choices = {"bald", "scalarised"}}},
          .families = families,
          .quantities = {"scalar_charge"}};
}

/// The hole, and how its scalar behaves under reflection in the equator.
struct Hole {
  Tensor metric;
  Jet scalar;
  Parity scalar_parity;
};

// G is even under the reflection and P is odd. So Phi is a scalar if only G sources it, a
// pseudoscalar if only P does, and neither if both do. On the scalarised branch G does.
Hole stationary_hole(Spacetime& spacetime, const Coupling& coupling) {
  const bool even_source = spacetime.is_on("gauss_bonnet") &&
                           (!coupling.even || spacetime.choice("branch") == "scalarised");
  const bool odd_source = spacetime.is_on("chern_simons");
  const Parity parity = odd_source ? Parity::axial : Parity::polar;
  if (even_source && odd_source) {
    spacetime.break_parity();
  }

  const Jet spin = spacetime.number("spin");
  const bool odd_hair = odd_source && spacetime.is_on("spin");
  if (!even_source && !odd_hair) {
    return {kerr_metric(spacetime, spin), 0, parity};
  }
  const bool lopsided = even_source && odd_hair;
  const Tensor metric =
      circular_metric(spacetime, spin, lopsided ? Symmetry::none : Symmetry::even);
  Symmetry symmetry = odd_hair ? Symmetry::odd : Symmetry::even;
  if (lopsided) {
    symmetry = Symmetry::none;
  }
  return {metric, spacetime.unknown_function("Phi", symmetry) / spacetime.position().r, parity};
}

class ScalarCoupled final : public FieldTheory, public SideBranches {
 public:
  ScalarCoupled() : FieldTheory(describe()) {}

  void define(Spacetime& spacetime) const override {
    const Jet alpha = spacetime.number("gauss_bonnet");
    const Jet beta = spacetime.number("chern_simons");
    const Jet mu = spacetime.number("scalar_mass");
    const Jet steepness = spacetime.number("steepness");
    const Coupling& coupling =
        *std::ranges::find(couplings, spacetime.choice("coupling"), &Coupling::name);
    const auto f = [&](const Jet& x) { return coupling.f(x, steepness); };

    const Hole hole = stationary_hole(spacetime, coupling);
    const Geometry geometry = spacetime.metric(hole.metric, regge_wheeler_gauge(spacetime));
    const Jet phi = spacetime.scalar(
        "Phi", hole.scalar, scalar_wave(spacetime, "Phi", "scalar", hole.scalar_parity, mu));

    const auto [a, b, c, d] = indices<4>();
    const Tensor& g = geometry.metric();
    const Tensor& riemann = geometry.riemann();
    const Tensor gradient = geometry.nabla(phi);

    // The metric equation is G_ab = source_ab.
    const Jet lagrangian = (gradient(a) * gradient(a)).scalar() + mu * mu * phi * phi;
    Tensor source = ((gradient(a) * gradient(b)).as(a, b) - lagrangian / 2 * g) / 2;
    Jet wave = geometry.box(phi) - mu * mu * phi;

    if (spacetime.is_on("gauss_bonnet")) {
      const Tensor double_dual =
          riemann - geometry.wedge_metric(geometry.ricci() - geometry.ricci_scalar() / 4 * g);
      const Tensor hessian = geometry.nabla(geometry.nabla(f(phi)));
      source = source - 4 * alpha * (double_dual(a, c, b, d) * hessian(c, d)).as(a, b);
      wave += alpha * derivative(f, phi) * (double_dual(a, b, c, d) * riemann(a, b, c, d)).scalar();
      spacetime.add_wald_entropy(2 * alpha * f(phi) * double_dual);
    }
    if (spacetime.is_on("chern_simons")) {
      const Tensor dual = geometry.dual(riemann);
      const Tensor flux = ((dual(a, c, b, d) + dual(b, c, a, d)) * gradient(d) / 2).as(c, a, b);
      source = source - 4 * beta * geometry.nabla(flux)(c, c, a, b).as(a, b);
      wave += beta * (dual(a, b, c, d) * riemann(a, b, c, d)).scalar();
      spacetime.add_wald_entropy(2 * beta * phi * dual);
    }

    // Reversing the trace gives the same equations, with R_ab in the lead as in vacuum.
    spacetime.require_zero("E", geometry.ricci() - source + source(a, a).scalar() / 2 * g);
    spacetime.require_zero("scalar", wave);
    spacetime.quantity_at_infinity("scalar_charge", spacetime.position().r * phi);
  }

  [[nodiscard]] std::optional<SideBranch> branch_of(const ParameterValues& values) const override {
    if (value_of("branch", values) == 0) {
      return std::nullopt;
    }
    SideBranch branch{values, gauss_bonnet_index};
    branch.trunk.back() = 0;
    return branch;
  }

  [[nodiscard]] const void* capability(std::string_view wanted, int number) const override {
    return offer<SideBranches>(this, wanted, number);
  }

  [[nodiscard]] std::string objection(const ParameterValues& values) const override {
    if (value_of("branch", values) == 0) {
      return FieldTheory::objection(values);
    }
    if (!couplings.at(static_cast<std::size_t>(value_of("coupling", values))).even) {
      return "only the quadratic and Gaussian couplings have a scalarised branch; with the others "
             "every hole has hair";
    }
    if (value_of("chern_simons", values) != 0 && value_of("spin", values) != 0) {
      return "with chern_simons and spin every hole has hair, so there is no branch point from "
             "which a scalarised branch could start";
    }
    return FieldTheory::objection(values);
  }

  [[nodiscard]] std::string caution(const ParameterValues& values) const override {
    if (value_of("spin", values) != 0 &&
        std::abs(value_of("chern_simons", values)) > small_chern_simons) {
      return "with rotation, Chern-Simons gravity holds only to leading order in the coupling, and "
             "|chern_simons| > 0.1 is not small; [shift] gives that order";
    }
    return {};
  }
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<ScalarCoupled>())
