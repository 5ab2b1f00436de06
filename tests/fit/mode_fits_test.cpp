#include "carillon/fit/mode_fits.hpp"

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "support/named_theory.hpp"
#include "support/near.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

Complex omega_of(const ModeLabel& label, const ParameterValues& point) {
  return {0.1 * label.l + point[0] + 0.3 * point[1] * point[1],
          label.family == "polar" ? -0.1 : -0.2};
}

Complex shift_of(const ParameterValues& point) { return {point[1], 2 + point[0]}; }

/// Two modes over two variants and six descending values of the second, fitted, parameter.
struct Table {
  Table() {
    for (const double tilt : {0.9, 0.7, 0.5, 0.4, 0.2, 0.1}) {
      plan.grid.push_back({0, tilt});
      plan.grid.push_back({1, tilt});
    }
    plan.modes = {{.label = {2, 1, 0, "polar"}}, {.label = {3, -2, 1, "axial"}}};
    plan.shift = ShiftRequest{};
    plan.fit = FitRequest{.parameter = 1};
    for (const ModeRequest& mode : plan.modes) {
      for (const ParameterValues& point : plan.grid) {
        rows.push_back({.status = Status::converged,
                        .omega = omega_of(mode.label, point),
                        .shift = Shift{shift_of(point)}});
      }
    }
  }

  Plan plan = plan_for(
      {.name = "toy",
       .parameters = {{.name = "variant", .type = ParameterType::choice, .choices = {"a", "b"}},
                      {.name = "tilt"}}});
  std::vector<ModeResult> rows;
};

}  // namespace

TEST_CASE_FIXTURE(Table,
                  "each mode, quantity and value of the others has the fit of its own rows") {
  const std::vector<ModeFit> fits = fit_modes(plan, rows);
  REQUIRE(fits.size() == 8);
  for (std::size_t k = 0; k < fits.size(); ++k) {
    const ModeFit& fit = fits[k];
    const ParameterValues point{static_cast<double>(k / 2 % 2), 0.63};
    CHECK(fit.label == plan.modes[k / 4].label);
    CHECK(fit.fixed[0] == point[0]);
    CHECK(fit.quantity == (k % 2 == 0 ? FittedQuantity::omega : FittedQuantity::shift));
    CHECK(fit.curve.value()(0.63) ==
          near(k % 2 == 0 ? omega_of(fit.label, point) : shift_of(point), 1e-13));
  }
}

TEST_CASE_FIXTURE(Table,
                  "a failed row is left out and owned up to, and a row's warning passed on") {
  rows[0] = {.status = Status::failed, .omega = {9, 9}};
  rows[4].message = "beyond the theory's reach";
  const ModeFit fit = fit_modes(plan, rows).front();
  CHECK(fit.points == 5);
  CHECK(fit.curve.value().to == 0.7);
  CHECK(fit.curve.value().error < 1e-12);
  CHECK(fit.message == "no value in 1 of 6 rows; at tilt = 0.5: beyond the theory's reach");
}

TEST_CASE_FIXTURE(Table, "the JSON names each fit, and gives no numbers for one that failed") {
  for (std::size_t row = 0; row < 8; row += 2) {
    rows[row].shift.reset();
  }
  const auto json = nlohmann::json::parse(fits_json(plan, fit_modes(plan, rows)));
  CHECK(json.at("format") == "carillon.fits");
  CHECK(json.at("format_version") == 1);
  CHECK(json.at("parameter") == "tilt");

  const auto& failed = json.at("fits").at(1);
  CHECK(failed.at("status") == "failed");
  CHECK(contains(failed.at("message").get<std::string>(), "needs 3 points"));
  CHECK_FALSE(failed.contains("re"));

  const auto& last = json.at("fits").at(7);
  CHECK(last.at("m") == -2);
  CHECK(last.at("n") == 1);
  CHECK(last.at("family") == "axial");
  CHECK(last.at("quantity") == "shift");
  CHECK(last.at("fixed") == nlohmann::json{{"variant", "b"}});
  CHECK(last.at("range") == nlohmann::json{0.1, 0.9});
  CHECK(last.at("im").at(0).get<double>() == near(3, 1e-13));
}

}  // namespace carillon::testing
