#include "carillon/fields/eigenfunction.hpp"

#include <algorithm>
#include <cmath>

#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"

namespace carillon {
namespace {

using test::TeukolskyMode;
using testing::near;

constexpr Complex i(0, 1);

Eigenfunction reconstruct(const std::string& plugin, const ModeLabel& label,
                          const std::vector<std::pair<std::string, double>>& settings,
                          const SolverOptions& options = {}) {
  static std::vector<LoadedPlugin> kept;
  const Theory& theory =
      *kept.emplace_back(load_plugin(testing::plugin_path(plugin).string())).theory;
  ParameterValues point;
  for (const Parameter& parameter : theory.description().parameters) {
    point.push_back(parameter.default_value);
    for (const auto& [name, value] : settings) {
      point.back() = name == parameter.name ? value : point.back();
    }
  }
  return {theory, label, point, solve_mode(theory, {label}, point, options), options};
}

/// Scales the oracle to the field at the first point. Every other value must then be right to
/// `accuracy`, relative to the largest at its radius, and within the error that comes with it.
template <class Oracle>
void check_against(const Reconstruction& sample, const std::string& name, double accuracy,
                   const Oracle& oracle) {
  const SampledField& field = sample.field(name);
  const Complex scale = field.values[0] / oracle(sample.r[0], sample.chi[0]);
  const double scale_error = field.errors[0] / std::abs(field.values[0]);
  for (std::size_t k = 0; k < sample.r.size(); ++k) {
    double size = 0;
    double error = 0;
    for (std::size_t j = 0; j < sample.chi.size(); ++j) {
      const Complex expected = scale * oracle(sample.r[k], sample.chi[j]);
      const double miss = std::abs(field.values[k * sample.chi.size() + j] - expected);
      size = std::max(size, std::abs(expected));
      error = miss <= error ? error : miss;
    }
    CAPTURE(sample.r[k]);
    CHECK(error <= accuracy * size);
    CHECK(error <= field.errors[k] + scale_error * size);
  }
}

// The mismatch of Chung, Wagle and Yunes, arXiv:2312.08435, section VII A. They reach 1e-2.
TEST_CASE("psi_4 has a mismatch below 1e-8 with the Teukolsky function, in both families" *
          doctest::test_suite("slow")) {
  const TeukolskyMode teukolsky(-2, 2, 2, 0, 0.9);
  FieldRequest points{.r = {3}, .chi = {0}};
  for (int k = 0; k <= 400; ++k) {
    points.r.push_back(teukolsky.horizon_radius() + 0.01 + 0.5 * k);
  }
  for (const std::string family : {"polar", "axial"}) {
    const std::vector<Complex> psi_4 = reconstruct("gr_kerr", {2, 2, 0, family}, {{"spin", 0.9}})
                                           .sample(points)
                                           .field("psi_4")
                                           .values;
    Complex overlap;
    double our_norm = 0;
    double their_norm = 0;
    for (std::size_t k = 1; k < points.r.size(); ++k) {
      const Complex ours = std::pow(points.r[k] / 3, 4) * psi_4[k] / psi_4[0];
      const Complex theirs = teukolsky.radial(points.r[k]) / teukolsky.radial(3);
      overlap += ours * std::conj(theirs);
      our_norm += std::norm(ours);
      their_norm += std::norm(theirs);
    }
    CAPTURE(family);
    CHECK(overlap.real() / std::sqrt(our_norm * their_norm) == near(1, 1e-8));
  }
}

TEST_CASE("psi_4 follows the Teukolsky function at every latitude, for overtones too" *
          doctest::test_suite("slow")) {
  struct Case {
    ModeLabel label;
    double spin;
  };
  for (const Case& c : {Case{{2, 2, 2, "axial"}, 0.43}, Case{{3, -1, 1, "polar"}, 0.31},
                        Case{{2, 0, 0, "polar"}, -0.37}, Case{{2, 1, 3, "axial"}, 0}}) {
    CAPTURE(c.spin);
    const TeukolskyMode teukolsky(-2, c.label.l, c.label.m, c.label.n, c.spin);
    const Reconstruction sample = reconstruct("gr_kerr", c.label, {{"spin", c.spin}})
                                      .sample({{1.7, 0.4, 6.1, 23}, true, {0.41, -1, -0.77, 0, 1}});
    check_against(sample, "psi_4", 1e-4,
                  [&](double r, double chi) { return teukolsky.psi_4(r, chi); });
  }
}

TEST_CASE("psi_4 is right to 1e-8 from just outside the horizon" * doctest::test_suite("slow")) {
  for (const double spin : {0.0, 0.53, 0.9}) {
    const char* family = spin == 0.53 ? "axial" : "polar";
    CAPTURE(spin);
    const TeukolskyMode teukolsky(-2, 2, 2, 0, spin);
    const Reconstruction sample =
        reconstruct("gr_kerr", {2, 2, 0, family}, {{"spin", spin}}, {.tolerance = 1e-12})
            .sample({{1.1, 1e-3, 7e-3, 0.06, 0.4, 9, 85}, true, {0.41, -0.77, 0.05}});
    check_against(sample, "psi_4", 1e-8,
                  [&](double r, double chi) { return teukolsky.psi_4(r, chi); });
  }
}

TEST_CASE("a scalar field on Kerr is the Teukolsky function of spin weight 0") {
  const TeukolskyMode teukolsky(0, 1, 1, 1, 0.71);
  const Reconstruction sample = reconstruct("scalar_coupled", {1, 1, 1, "scalar"}, {{"spin", 0.71}})
                                    .sample({{2.9, 1.71, 11, 57}, false, {0.2, -0.93, 0.64}});
  check_against(sample, "Phi", 1e-6,
                [&](double r, double chi) { return teukolsky.radial(r) * teukolsky.angular(chi); });
  CHECK(sample.field("h_tt").values[0] == Complex(0));
}

// Regge and Wheeler, Phys. Rev. 108, 1063, with f = 1 - 2 / r.
TEST_CASE("on Schwarzschild the components obey the relations of Regge and Wheeler") {
  constexpr double r = 4.3;
  constexpr double h = 1e-4;
  constexpr double chi = 0.58;
  const FieldRequest points{.r = {r - h, r, r + h, 3}, .chi = {chi}};
  const auto f = [](double at) { return 1 - 2 / at; };
  const Complex omega = test::leaver_frequency(-2, 2, 1, 1, 0);

  const Reconstruction axial = reconstruct("gr_kerr", {2, 1, 1, "axial"}, {}).sample(points);
  const std::vector<Complex>& h_rphi = axial.field("h_rphi").values;
  const Complex slope = (f(r + h) * h_rphi[2] - f(r - h) * h_rphi[0]) / (2 * h);
  CHECK(f(r) * slope / axial.field("h_tphi").values[1] == near(-i * omega, 1e-7));

  const Reconstruction polar = reconstruct("gr_kerr", {2, 1, 1, "polar"}, {}).sample(points);
  CHECK(polar.field("h_tt").values[1] / polar.field("h_rr").values[1] == near(f(r) * f(r), 1e-7));

  // At r_H + 1 the first field of the family is the Legendre function of unit norm.
  const double legendre = std::sqrt(15.0) / 2 * chi * std::sqrt(1 - chi * chi);
  CHECK(polar.field("h1").values[3] == near(legendre, 1e-7));
  CHECK(axial.field("h5").values[3] == near(legendre, 1e-7));
}

TEST_CASE("on a numerical background the fields do not depend on the contour of the solve" *
          doctest::test_suite("slow")) {
  const FieldRequest points{{0.05, 2.2, 17}, true, {0.3}};
  const auto on_contour = [&](double degrees) {
    return reconstruct("scalar_coupled", {2, 2, 0, "polar"}, {{"gauss_bonnet", 0.11}},
                       {.tolerance = 1e-7, .contour_angle = degrees})
        .sample(points);
  };
  const Reconstruction straight = on_contour(0);
  const Reconstruction turned = on_contour(27);
  for (const std::string name : {"h_tt", "h_tr", "Phi", "psi_4"}) {
    for (std::size_t k = 0; k < points.r.size(); ++k) {
      CAPTURE(name);
      CHECK(turned.field(name).values[k] / straight.field(name).values[k] == near(1, 1e-4));
    }
  }
}

TEST_CASE("the fields of a rotating hairy hole agree to 1e-6 between two contours" *
          doctest::test_suite("slow")) {
  const auto on_contour = [&](std::optional<double> degrees) {
    return reconstruct("scalar_coupled", {2, 2, 0, "polar"}, {{"spin", 0.8}, {"gauss_bonnet", 0.1}},
                       {.tolerance = 1e-9, .contour_angle = degrees})
        .sample({{1e-3, 0.7, 17}, true, {0.3}});
  };
  const Reconstruction first = on_contour({});
  const Reconstruction second = on_contour(8);
  for (const std::string name : {"h_tt", "h_rphi", "Phi"}) {
    for (std::size_t k = 0; k < first.r.size(); ++k) {
      CAPTURE(name);
      CHECK(second.field(name).values[k] / first.field(name).values[k] == near(1, 1e-6));
    }
  }
}

TEST_CASE("where a field has no finite value it is NaN, and never a plausible number") {
  const Eigenfunction mode = reconstruct("gr_kerr", {2, 0, 0, "polar"}, {});
  const Reconstruction sample = mode.sample({.r = {1.5, 2, 3, 1e6}, .chi = {1}});
  const std::vector<Complex>& h_tt = sample.field("h_tt").values;
  CHECK(std::isnan(h_tt[0].real()));
  CHECK(std::isnan(h_tt[1].real()));
  CHECK(h_tt[2] == near(-std::sqrt(2.5), 1e-7));
  CHECK(std::isnan(h_tt[3].real()));
  // It goes as 1 / (1 - chi^2).
  CHECK(std::isnan(sample.field("h_chichi").values[2].real()));

  CHECK_THROWS_AS((void)mode.sample({.r = {3}, .chi = {1.2}}), std::invalid_argument);
  CHECK_THROWS_AS((void)sample.field("h_xy"), std::out_of_range);
}

TEST_CASE("a loose accuracy gives the same fields, to that accuracy") {
  const LoadedPlugin kerr = load_plugin(testing::plugin_path("gr_kerr").string());
  const ModeLabel label{2, 2, 0, "axial"};
  const TeukolskyMode teukolsky(-2, 2, 2, 0, 0.19);
  const Eigenfunction rough(*kerr.theory, label, {0.19},
                            solve_mode(*kerr.theory, {label}, {0.19}, {}), {}, 1e-3);
  check_against(rough.sample({{1.7, 0.4, 6.1}, true, {0.41, -0.77}}), "psi_4", 1e-3,
                [&](double r, double chi) { return teukolsky.psi_4(r, chi); });
}

TEST_CASE("a failed mode has no fields") {
  const LoadedPlugin kerr = load_plugin(testing::plugin_path("gr_kerr").string());
  CHECK_THROWS_AS(Eigenfunction(*kerr.theory, {2, 2, 0, "polar"}, {0.3}, ModeResult{}, {}),
                  std::invalid_argument);
}

}  // namespace
}  // namespace carillon
