// FROZEN at release 1.0: a plugin on the bare interfaces. If it stops compiling or changes its
// answers, mend the interfaces and not this file.
//
// A massless scalar on Kerr. With s = 1 - chi^2 and Delta = (r - r_+) (r - r_-):
//
//   d_r (Delta d_r Phi) + d_chi (s d_chi Phi) - ((r^2 + a^2)^2 / Delta - a^2 s) d_t^2 Phi
//     - (4 a r / Delta) d_t d_phi Phi + (1 / s - a^2 / Delta) d_phi^2 Phi = 0.
#include <array>
#include <cmath>

#include "carillon/interface/plugin.hpp"

namespace {

using namespace carillon;

// Libraries built for one ABI version rely on these sizes.
#if defined(__LP64__) && defined(__GLIBCXX__)
static_assert(abi_version != 1 ||
              (sizeof(Parameter) == 144 && sizeof(Family) == 72 && sizeof(Description) == 136 &&
               sizeof(Field) == 80 && sizeof(Term) == 24 && sizeof(Horizon) == 32 &&
               sizeof(Grid) == 32 && sizeof(Wave) == 40 && sizeof(PluginEntry) == 16));
#endif

class Hole final : public BlackHole, BackgroundMetric, LinearizedEquations, AsymptoticFactors {
 public:
  explicit Hole(double spin) : a_(spin), gap_(2 * std::sqrt(1 - spin * spin)) {}

  const BackgroundMetric& background() const override { return *this; }
  const LinearizedEquations& equations() const override { return *this; }
  const AsymptoticFactors& factors() const override { return *this; }

  Horizon horizon() const override {
    const double radius = 1 + gap_ / 2;
    return {radius, gap_ / (4 * radius), a_ / (2 * radius), gap_};
  }
  std::vector<double> quantities() const override { return {}; }
  void components(const Grid& grid, std::span<Complex> values) const override {
    fill(grid, values, [&](Complex r, double chi, Complex delta) {
      const double s = 1 - chi * chi;
      const Complex sigma = r * r + a_ * a_ * chi * chi;
      std::array<Complex, 16> g{};
      g[0] = 2.0 * r / sigma - 1.0;
      g[3] = g[12] = -2 * a_ * s * r / sigma;
      g[5] = sigma / delta;
      g[10] = sigma / s;
      g[15] = (r * r + a_ * a_ - a_ * g[3]) * s;
      return g;
    });
  }

  const std::vector<std::string>& names() const override { return names_; }
  const std::vector<Term>& terms() const override { return terms_; }
  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    fill(grid, values, [&](Complex r, double chi, Complex delta) {
      const double s = 1 - chi * chi;
      const Complex ring = r * r + a_ * a_;
      return std::array<Complex, 7>{delta,
                                    2.0 * r - 2.0,
                                    s,
                                    -2 * chi,
                                    a_ * a_ * s - ring * ring / delta,
                                    -4 * a_ * r / delta,
                                    1 / s - a_ * a_ / delta};
    });
  }

  // A = exp(i omega r) (r - r_+)^(-i sigma) (r - r_-)^(2 i omega + i sigma - 1).
  void log_factor(int /*field*/, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override {
    const Complex i(0, 1);
    const Horizon at = horizon();
    const Complex outer =
        -i * (wave.omega - wave.m * at.angular_velocity) / at.surface_gravity / 2.0;
    const Complex inner = 2.0 * i * wave.omega - outer - 1.0;
    Complex from_outer = outer / height;
    Complex from_inner = inner / (height + gap_);
    derivatives[0] =
        i * wave.omega * height + outer * std::log(height) + inner * std::log(height + gap_);
    for (std::size_t k = 1; k < derivatives.size(); ++k) {
      derivatives[k] = from_outer + from_inner + (k == 1 ? i * wave.omega : 0.0);
      from_outer *= -static_cast<double>(k) / height;
      from_inner *= -static_cast<double>(k) / (height + gap_);
    }
  }

 private:
  template <class Outputs>
  void fill(const Grid& grid, std::span<Complex> values, const Outputs& outputs) const {
    for (std::size_t p = 0; p < grid.size(); ++p) {
      const Complex height = grid.height[p / grid.chi.size()];
      const auto here = outputs(horizon().radius + height, grid.chi[p % grid.chi.size()],
                                height * (height + gap_));
      for (std::size_t k = 0; k < here.size(); ++k) {
        values[k * grid.size() + p] = here[k];
      }
    }
  }

  double a_;
  double gap_;
  std::vector<std::string> names_{"wave"};
  std::vector<Term> terms_{{0, 0, {.r = 2}},   {0, 0, {.r = 1}}, {0, 0, {.chi = 2}},
                           {0, 0, {.chi = 1}}, {0, 0, {.t = 2}}, {0, 0, {.t = 1, .phi = 1}},
                           {0, 0, {.phi = 2}}};
};

class ScalarModel final : public Model, FieldSet {
 public:
  const FieldSet& field_set() const override { return *this; }
  const std::vector<Field>& fields() const override { return fields_; }
  bool has_equatorial_parity() const override { return true; }
  std::unique_ptr<BlackHole> black_hole(const ParameterValues& values,
                                        const BackgroundSolution* /*solution*/) const override {
    return std::make_unique<Hole>(values[0]);
  }

 private:
  std::vector<Field> fields_{{.name = "Phi", .family = "scalar", .parity = Parity::polar}};
};

class ScalarOnKerr final : public Theory {
 public:
  const Description& description() const override { return description_; }
  std::unique_ptr<Model> model(const ParameterValues& /*example*/) const override {
    return std::make_unique<ScalarModel>();
  }

 private:
  Description description_{
      .name = "frozen_interface",
      .summary = "A massless scalar on Kerr",
      .parameters = {{.name = "spin", .help = "J / M^2", .range = {-1, 1, true}}},
      .families = {{.name = "scalar", .help = "the one field", .lowest_l = 0, .by_default = true}}};
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<ScalarOnKerr>())
