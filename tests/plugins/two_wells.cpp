// A toy with a known spectrum: two coupled fields in Poeschl-Teller potentials.
//
// With h = r - r_H, x = log(h) / (2 kappa) and D = d_t + turn / 10 d_phi,
//
//   (d_x^2 - D^2) u = kappa^2 sech^2(kappa x) (C - Laplacian on the sphere) u,
//
//   C = [[1 + 4 turn, coupling], [coupling, 3]],
//
// so that, for each eigenvalue c of C,
//
//   omega = m turn / 10 + kappa (sqrt(l (l + 1) + c - 1/4) - i (n + 1/2)).
#include <array>
#include <cmath>
#include <stdexcept>

#include "carillon/interface/plugin.hpp"

namespace {

using namespace carillon;

constexpr double kappa = 0.25;

class Wells final : public BlackHole, BackgroundMetric, LinearizedEquations, AsymptoticFactors {
 public:
  Wells(double turn, double coupling) : turn_(turn), coupling_(coupling) {
    for (const int field : {0, 1}) {
      for (const Derivative derivative : std::initializer_list<Derivative>{{.r = 2},
                                                                           {.r = 1},
                                                                           {.t = 2},
                                                                           {.t = 1, .phi = 1},
                                                                           {.phi = 2},
                                                                           {.chi = 2},
                                                                           {.chi = 1},
                                                                           {}}) {
        terms_.push_back({field, field, derivative});
      }
      terms_.push_back({field, 1 - field, {}});
    }
  }

  const BackgroundMetric& background() const override { return *this; }
  const LinearizedEquations& equations() const override { return *this; }
  const AsymptoticFactors& factors() const override { return *this; }

  Horizon horizon() const override { return {1, kappa, turn_ / 10, 1}; }
  std::vector<double> quantities() const override { return {}; }
  void components(const Grid& /*grid*/, std::span<Complex> /*values*/) const override {
    throw std::logic_error("the toy has no metric");
  }

  const std::vector<std::string>& names() const override { return names_; }
  const std::vector<Term>& terms() const override { return terms_; }
  void coefficients(const Grid& grid, std::span<Complex> values) const override {
    const double drag = turn_ / 10;
    for (std::size_t p = 0; p < grid.size(); ++p) {
      const Complex h = grid.height[p / grid.chi.size()];
      const double chi = grid.chi[p % grid.chi.size()];
      const double s = 1 - chi * chi;
      const Complex slope = 4 * kappa * kappa * h;
      const Complex well = slope / ((1.0 + h) * (1.0 + h));
      std::size_t k = 0;
      for (const double depth : {1 + 4 * turn_, 3.0}) {
        for (const Complex value :
             std::array<Complex, 9>{slope * h, slope, -1, -2 * drag, well / s - drag * drag,
                                    well * s, -2 * chi * well, -depth * well, -coupling_ * well}) {
          values[k++ * grid.size() + p] = value;
        }
      }
    }
  }

  // A = h^(-i sigma) (1 + h)^(2 i sigma), with sigma = (omega - m turn / 10) / (2 kappa).
  void log_factor(int /*field*/, const Wave& wave, Complex h,
                  std::span<Complex> derivatives) const override {
    const Complex power = Complex(0, 1) * (wave.omega - wave.m * turn_ / 10) / (2 * kappa);
    const std::array<Complex, 3> all{2.0 * std::log(1.0 + h) - std::log(h),
                                     2.0 / (1.0 + h) - 1.0 / h,
                                     1.0 / (h * h) - 2.0 / ((1.0 + h) * (1.0 + h))};
    for (std::size_t k = 0; k < derivatives.size(); ++k) {
      derivatives[k] = power * all.at(k);
    }
  }

 private:
  double turn_;
  double coupling_;
  std::vector<std::string> names_{"first", "second"};
  std::vector<Term> terms_;
};

class WellsModel final : public Model, FieldSet {
 public:
  const FieldSet& field_set() const override { return *this; }
  const std::vector<Field>& fields() const override { return fields_; }
  bool has_equatorial_parity() const override { return true; }
  std::unique_ptr<BlackHole> black_hole(const ParameterValues& values,
                                        const BackgroundSolution* /*solution*/) const override {
    if (values[2] != 0 && std::abs(values[0] - 0.3) < 0.01) {
      throw std::domain_error("the toy has a pothole here");
    }
    return std::make_unique<Wells>(values[0], values[1]);
  }

 private:
  std::vector<Field> fields_{{.name = "u1", .family = "shallow"}, {.name = "u2", .family = "deep"}};
};

class TwoWells final : public Theory {
 public:
  const Description& description() const override { return description_; }
  std::unique_ptr<Model> model(const ParameterValues& /*example*/) const override {
    return std::make_unique<WellsModel>();
  }

 private:
  Description description_{
      .name = "two_wells",
      .summary = "Two coupled Poeschl-Teller potentials",
      .parameters = {{.name = "turn", .help = "drags the frame, and deepens the first well"},
                     {.name = "coupling", .help = "between the wells", .leading_power = 2},
                     {.name = "pothole",
                      .help = "1 to fail at turn = 0.3",
                      .type = ParameterType::integer}},
      .families = {{"shallow", "in the first well", 0, true},
                   {"deep", "in the second well", 0, false}}};
};

}  // namespace

CARILLON_EXPORT_THEORY(std::make_unique<TwoWells>())
