// The automatic linearisation, against finite differences and gauge invariance.
#include <array>
#include <cmath>
#include <utility>

#include "carillon/sdk/sdk.hpp"
#include "solve/mode_setting.hpp"
#include "support/near.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using Number = std::complex<long double>;
using Point = std::array<long double, 4>;
/// Components in row-major order, whatever the rank.
using Components = std::vector<Number>;
using TensorField = std::function<Components(const Point&)>;

constexpr double spin = 0.6;
constexpr double horizon = 1.8;

/// Ricci's tensor in coordinates, with one field for each component of the perturbation.
class BareRicci final : public sdk::FieldTheory {
 public:
  BareRicci()
      : FieldTheory(
            {.name = "bare", .parameters = {sdk::spin_parameter()}, .families = {{"any"}}}) {}

  void define(sdk::Spacetime& spacetime) const override {
    using sdk::Coordinate;
    const sdk::Tensor hole = sdk::kerr_metric(spacetime, spacetime.number("spin"));
    sdk::Tensor h(2);
    for (int k = 0; k < 16; ++k) {
      if (k / 4 <= k % 4) {
        h.set_symmetric(Coordinate(k / 4), Coordinate(k % 4),
                        spacetime.unknown_field({{"h" + std::to_string(k), "any"}}));
      }
    }
    const sdk::Tensor ricci = spacetime.metric(hole, h).ricci();
    for (int k = 0; k < 16; ++k) {
      spacetime.require_zero("R" + std::to_string(k), ricci(Coordinate(k / 4), Coordinate(k % 4)));
    }
  }
};

/// Field k is exp(rate(k) . x), with the same omega and m for all.
std::array<Number, 4> rate(int field) {
  return {Number(-0.09, -0.47), Number(0.31 - 0.07 * field, 0.2), Number(0.11 * field - 0.4, -0.3),
          Number(0, 2)};
}

Number field_at(int field, const Point& x) {
  const std::array<Number, 4> k = rate(field);
  return std::exp(k[0] * x[0] + k[1] * x[1] + k[2] * x[2] + k[3] * x[3]);
}

Components perturbed_kerr(const Point& x, long double size) {
  const long double r = x[1];
  const long double s = 1 - x[2] * x[2];
  const long double a = spin;
  const long double sigma = r * r + a * a * (1 - s);
  Components g(16);
  g[0] = 2 * r / sigma - 1;
  g[3] = g[12] = -2 * a * r * s / sigma;
  g[5] = sigma / (r * r - 2 * r + a * a);
  g[10] = sigma / s;
  g[15] = (r * r + a * a + 2 * a * a * r * s / sigma) * s;
  for (int k = 0, field = 0; k < 16; ++k) {
    if (k / 4 <= k % 4) {
      g[k % 4 * 4 + k / 4] = g[k] += size * field_at(field++, x);
    }
  }
  return g;
}

/// The derivative's index comes first.
Components slopes(const TensorField& tensor, const Point& x) {
  constexpr long double step = 6e-5;
  Components result;
  for (int along = 0; along < 4; ++along) {
    Point moved = x;
    moved[along] += step;
    const Components above = tensor(moved);
    moved[along] -= 2 * step;
    const Components below = tensor(moved);
    for (std::size_t k = 0; k < above.size(); ++k) {
      result.push_back((above[k] - below[k]) / (2 * step));
    }
  }
  return result;
}

/// By Gauss and Jordan's elimination, in place.
Components inverse(Components m) {
  for (int p = 0; p < 4; ++p) {
    const Number pivot = std::exchange(m[5 * p], 1);
    for (int column = 0; column < 4; ++column) {
      m[4 * p + column] /= pivot;
    }
    for (int row = 0; row < 4; ++row) {
      const Number factor = row == p ? 0 : std::exchange(m[4 * row + p], 0);
      for (int column = 0; column < 4; ++column) {
        m[4 * row + column] -= factor * m[4 * p + column];
      }
    }
  }
  return m;
}

Components ricci_by_differences(const TensorField& metric, const Point& x) {
  const auto at = [](int a, int b, int c) { return 16 * a + 4 * b + c; };
  const TensorField christoffel = [&](const Point& y) {
    const Components up = inverse(metric(y));
    const Components dg = slopes(metric, y);
    Components gamma(64);
    for (int k = 0; k < 256; ++k) {
      const auto [a, b, c, d] = std::array{k / 64, k / 16 % 4, k / 4 % 4, k % 4};
      gamma[at(a, b, c)] +=
          up[4 * a + d] * (dg[at(b, d, c)] + dg[at(c, d, b)] - dg[at(d, b, c)]) / 2.0L;
    }
    return gamma;
  };
  const Components gamma = christoffel(x);
  const Components slope = slopes(christoffel, x);
  Components ricci(16);
  for (int k = 0; k < 64; ++k) {
    const auto [a, b, c] = std::array{k / 16, k / 4 % 4, k % 4};
    ricci[4 * a + b] += slope[64 * c + at(c, a, b)] - slope[64 * b + at(c, c, a)];
    for (int d = 0; d < 4; ++d) {
      ricci[4 * a + b] +=
          gamma[at(c, c, d)] * gamma[at(d, a, b)] - gamma[at(c, b, d)] * gamma[at(d, c, a)];
    }
  }
  return ricci;
}

std::vector<Complex> coefficients_at(const LinearizedEquations& equations, Complex height,
                                     double chi) {
  std::vector<Complex> values(equations.terms().size());
  equations.coefficients({{&height, 1}, {&chi, 1}}, values);
  return values;
}

/// The largest coefficient of the response to pure gauge, over the largest of the equations.
double gauge_violation(const Setup& setup, double accuracy) {
  const Hole hole = hole_on_contour(*setup.theory, setup.point, {}, accuracy);
  const auto largest = [](const LinearizedEquations& equations) {
    double size = 0;
    for (const Complex value : coefficients_at(equations, 0.83, 0.37)) {
      size = std::max(size, std::abs(value));
    }
    return size;
  };
  const LinearizedEquations& response = hole.black_hole->find<GaugeTransformations>()->response();
  REQUIRE_FALSE(response.terms().empty());
  return largest(response) / largest(hole.black_hole->equations());
}

}  // namespace

TEST_CASE("the linearised Ricci tensor is the finite difference of the full one") {
  const Point x{0.3, 2.9, 0.41, 0.7};
  constexpr long double size = 3e-5;
  const auto ricci = [&](long double signed_size) {
    return ricci_by_differences([&](const Point& y) { return perturbed_kerr(y, signed_size); }, x);
  };
  const Components above = ricci(size);
  const Components below = ricci(-size);

  const BareRicci theory;
  const auto model = theory.model({spin});
  const auto hole = model->black_hole({spin}, nullptr);
  const std::vector<Complex> values = coefficients_at(hole->equations(), 2.9 - horizon, 0.41);
  Components linear(16);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto& [equation, field, d] = hole->equations().terms()[k];
    const std::array<Number, 4> by = rate(field);
    linear[equation] += Number(values[k]) * field_at(field, x) * std::pow(by[0], d.t) *
                        std::pow(by[1], d.r) * std::pow(by[2], d.chi) * std::pow(by[3], d.phi);
  }
  for (int k = 0; k < 16; ++k) {
    CHECK(std::abs(linear[k]) > 0.01);
    CHECK(Complex(linear[k]) == near(Complex((above[k] - below[k]) / (2 * size)), 1e-5));
  }
}

TEST_CASE("pure gauge solves the linearised equations on Kerr's hole") {
  CHECK(gauge_violation(Setup("gr_kerr", {{"spin", 0.73}}), 0) < 1e-12);
}

TEST_CASE("pure gauge solves them on hairy holes, as far as those are solved" *
          doctest::test_suite("slow")) {
  for (const char* parameter : {"gauss_bonnet", "chern_simons"}) {
    const Setup setup("scalar_coupled", {{"spin", 0.43}, {parameter, 0.09}, {"coupling", 1}});
    const double violation = gauge_violation(setup, 1e-11);
    CHECK(violation < 1e-11);
    CHECK(gauge_violation(setup, 1e-4) > 100 * violation);
  }
}

}  // namespace carillon::testing
