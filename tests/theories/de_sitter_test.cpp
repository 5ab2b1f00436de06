// Modes between two horizons. Figures at rest are from D. Dutykh's data for massless fields on
// Schwarzschild-de Sitter. The others are from Teukolsky's separated equations, good to 2e-10.
#include "carillon/fields/eigenfunction.hpp"
#include "carillon/sdk/sdk.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"

namespace carillon::testing {
namespace {

using namespace sdk;

Setup de_sitter(double lambda, double spin = 0) {
  return {"kerr_de_sitter", {{"spin", spin}, {"lambda", lambda}}};
}

void check_within_error(const ModeResult& row, Complex figure) {
  check_figure(row, figure, row.error + 2e-10);
}

/// A charged scalar in the potential A_t = -Q / r + `offset`, on a hole whose horizon is placed.
class ChargedScalar final : public FieldTheory {
 public:
  ChargedScalar()
      : FieldTheory({.parameters = {{.name = "Q"}, {.name = "offset"}, {.name = "lambda"}},
                     .families = {{"scalar", "", 0}}}) {}

  void define(Spacetime& spacetime) const override {
    const auto [r, chi] = spacetime.place_horizon(2);
    const Jet f = 1 - 2 / r - spacetime.number("lambda") / 3 * (r * r - 8 / r);
    using C = Coordinate;
    Tensor g(2);
    g(C::t, C::t) = -f;
    g(C::r, C::r) = 1 / f;
    g(C::chi, C::chi) = r * r / (1 - chi * chi);
    g(C::phi, C::phi) = r * r * (1 - chi * chi);
    Tensor given(1);
    given(C::t) = spacetime.number("offset") - spacetime.number("Q") / r;

    Action action(spacetime);
    const Tensor potential = action.given(given);
    const auto [x, y] = action.complex_scalar({.name = "Phi", .family = "scalar"});
    const Tensor real = action.geometry().nabla(x) + y * potential;
    const Tensor imaginary = action.geometry().nabla(y) - x * potential;
    const Index a;
    action.fix_metric(-(real(a) * real(a) + imaginary(a) * imaginary(a)).scalar(), g);
  }
};

}  // namespace

TEST_CASE("test fields on Schwarzschild-de Sitter have the published modes") {
  check_within_error(de_sitter(0.02).mode({0, 0, 0, "scalar"}, 1e-8),
                     {0.0976250313451, -0.1039065760722});
  check_within_error(de_sitter(0.02).mode({1, 0, 1, "scalar"}, 1e-8),
                     {0.2422694760841, -0.2780627302765});
  check_within_error(de_sitter(0.02).mode({2, 1, 1, "em_axial"}, 1e-8),
                     {0.3990068608002, -0.2620097407507});
}

TEST_CASE("past the Nariai limit, or the extremal spin, the bound is named") {
  const auto objection = [](const Setup& setup) { return setup.theory->objection(setup.point); };
  CHECK(contains(objection(de_sitter(0.12)), "below 1/9"));
  CHECK(contains(objection(de_sitter(0, 1)), "must be below 1:"));
  CHECK(contains(objection(de_sitter(0.1, -1.05)), "must be below 1.04"));
  CHECK(objection(de_sitter(0.1, 1.03)).empty());
}

TEST_CASE("a spectrum holds the whole of the purely imaginary family, and says where it ends") {
  const Setup setup = de_sitter(0.02);
  const SpectrumResult found = find_spectrum(*setup.theory,
                                             {.m = 0,
                                              .lowest = {-0.02, -0.33},
                                              .highest = {0.05, -0.01},
                                              .families = {"scalar"},
                                              .highest_l = 2},
                                             setup.point, {.tolerance = 1e-6});
  REQUIRE(found.roots.size() == 6);
  for (const auto& [place, l, damping] : {std::tuple{0, 1, 0.0815654957476},
                                          {1, 2, 0.1632636131645},
                                          {2, 0, 0.1704760436598},
                                          {3, 1, 0.2474021290210},
                                          {5, 2, 0.3281272898424}}) {
    const SpectrumRoot& root = found.roots.at(place);
    CHECK(root.leading_l == l);
    CHECK(root.omega == near({0, -damping}, root.error));
  }
  CHECK(contains(found.left_out.front(), "the modes of the cosmological horizon"));
}

// A constant in A_t is a change of gauge, which moves every frequency by as much.
TEST_CASE("a charged field gets its own exponent at each horizon") {
  const ChargedScalar theory;
  const auto omega = [&](double offset) {
    const ModeResult row = solve_mode(theory, {{1, 0, 0, "scalar"}}, {0.2, offset, 0.03}, {});
    CHECK_MESSAGE(row.status == Status::converged, row.message);
    return row.omega;
  };
  CHECK(omega(0.05) == near(omega(0) - 0.05, 2e-8));
}

TEST_SUITE("slow") {
  TEST_CASE("Kerr-de Sitter has the modes of the separated equations") {
    check_within_error(de_sitter(0.02, 0.9).mode({2, 2, 0, "polar"}, 1e-8),
                       {0.64421794983, -0.06124712312});
    check_within_error(de_sitter(0.1, 0.7).mode({2, 2, 1, "axial"}, 1e-8),
                       {0.35293795155, -0.11636266154});
    check_within_error(de_sitter(0.1, 0.9).mode({2, -2, 0, "polar"}, 1e-8),
                       {0.00497965762, -0.04715001210});
    check_within_error(de_sitter(0.1, 0.5).mode({1, 1, 0, "em_polar"}, 1e-8),
                       {0.15761137226, -0.03561935248});
    check_within_error(de_sitter(0.02, 0.7).mode({2, 2, 0, "scalar"}, 1e-8),
                       {0.61782125009, -0.08081390383});
  }

  TEST_CASE("as lambda vanishes the modes become Kerr's") {
    const Complex kerr = test::leaver_frequency(-2, 2, 2, 0, 0.7);
    check_honest(de_sitter(0, 0.7).mode({2, 2, 0, "polar"}, 1e-8), kerr);
    check_figure(de_sitter(1e-9, 0.7).mode({2, 2, 0, "polar"}, 1e-6), kerr, 1e-7);
  }

  // As in empty de Sitter space, where omega = -i sqrt(Lambda / 3) (l + n + 1).
  TEST_CASE("a rotating hole's spectrum holds no change of coordinates") {
    const Setup setup = de_sitter(0.02, 0.5);
    const SpectrumResult found = find_spectrum(*setup.theory,
                                               {.m = 1,
                                                .lowest = {5e-4, -0.26},
                                                .highest = {0.04, -0.2},
                                                .families = {"polar"},
                                                .highest_l = 2},
                                               setup.point, {.tolerance = 1e-5});
    REQUIRE(found.roots.size() == 1);
    CHECK(found.roots[0].leading_l == 2);
    CHECK(found.roots[0].omega == near({0, -3 * std::sqrt(0.02 / 3)}, 4e-3));
  }

  // The shift from Kerr's frequency is of first order in lambda, however far away the horizon is.
  TEST_CASE("a distant cosmological horizon costs no accuracy") {
    const ModeLabel label{2, 2, 1, "axial"};
    const Complex kerr = test::leaver_frequency(-2, 2, 2, 1, 0);
    const auto slope = [&](double lambda) {
      const ModeResult row = de_sitter(lambda).mode(label, 1e-9);
      CHECK_MESSAGE(row.status == Status::converged, row.message);
      return (row.omega - kerr) / lambda;
    };
    CHECK(slope(1e-6) == near(slope(1e-4), 2e-3));
  }

  TEST_CASE("a theory file needs no word of its second horizon, and keeps its parities alike") {
    const Setup neutral("charged_de_sitter.toml", {{"Lambda", 0.1}});
    check_within_error(neutral.mode({2, 0, 0, "axial"}, 1e-8), {0.11791643391, -0.03021048861});
    const Setup charged("charged_de_sitter.toml", {{"Lambda", 0.05}, {"charge", 0.7}});
    check_figure(charged.mode({2, 0, 0, "polar"}, 1e-8),
                 charged.mode({2, 0, 0, "axial"}, 1e-8).omega, 2e-8);
  }

  // Here the equation is (r^2 f u')' + (r^2 omega^2 / f - 2) u = 0.
  TEST_CASE("the fields solve their equation in r itself, and end at the cosmological horizon") {
    const Setup setup = de_sitter(0.02);
    const ModeLabel label{1, 0, 0, "scalar"};
    const ModeResult mode = setup.mode(label, 1e-10);
    const double r = 6;
    const double h = 0.01;
    const Reconstruction sampled = Eigenfunction(*setup.theory, label, setup.point, mode, {})
                                       .sample({.r = {r - h, r, r + h, 11.5}, .chi = {0.5}});
    const std::vector<Complex>& u = sampled.field("Phi").values;
    const auto weight = [](double x) { return x * x * (1 - 2 / x - 0.02 * x * x / 3); };
    const Complex second =
        (weight(r + h / 2) * (u[2] - u[1]) - weight(r - h / 2) * (u[1] - u[0])) / (h * h);
    CHECK(second / u[1] == near(2.0 - std::pow(r * r * mode.omega, 2) / weight(r), 1e-3));
    CHECK(std::isnan(u[3].real()));
  }
}

}  // namespace carillon::testing
