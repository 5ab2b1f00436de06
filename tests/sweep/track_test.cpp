// Sweeps along a track, against the toy's exact spectrum and Leaver's method.
#include <algorithm>

#include "carillon/fields/eigenfunction.hpp"
#include "continuation/mode_problem.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/solving.hpp"
#include "support/survey.hpp"
#include "support/two_wells.hpp"

namespace carillon::testing {
namespace {

std::vector<double> range(double from, double to, int count) {
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) {
    values[k] = from + (to - from) * k / (count - 1);
  }
  return values;
}

auto interpolated_in(const std::vector<ModeResult>& rows) {
  return std::ranges::count(rows, true, &ModeResult::interpolated);
}

}  // namespace

TEST_CASE("a sweep keeps its label and its errors through an avoided crossing, on both sides") {
  const ModeLabel label{1, 1, 0, "shallow"};
  const Setup toy("two_wells", {{"coupling", 0.1}});
  std::vector<double> turns = range(0.9, -0.2, 221);
  turns.insert(turns.end(), {turns[50], 0.0});
  const std::vector<ModeResult> rows = toy.sweep({label}, turns, {.tolerance = 1e-7});
  for (std::size_t k = 0; k < turns.size(); ++k) {
    CAPTURE(turns[k]);
    check_honest(rows[k], two_wells_frequency(label, turns[k], 0.1));
    CHECK(rows[k].solves.back().omegas.back() == rows[k].omega);
  }
  CHECK(interpolated_in(rows) > 150);
}

TEST_CASE("every row is solved on request, at a fixed resolution, or in a short sweep") {
  const ModeRequest mode{{0, 0, 0, "deep"}};
  const Setup toy("two_wells");
  const std::vector<double> turns = range(0.01, 0.2, 16);
  CHECK(interpolated_in(toy.sweep(mode, turns, {.tolerance = 1e-5})) > 0);
  CHECK(interpolated_in(toy.sweep(mode, turns, {.tolerance = 1e-5, .interpolate = false})) == 0);
  CHECK(interpolated_in(toy.sweep(mode, turns, {.tolerance = 1e-5, .radial_degree = 14})) == 0);
  CHECK(interpolated_in(toy.sweep(mode, range(0.01, 0.2, 15), {.tolerance = 1e-5})) == 0);
}

TEST_CASE("the row of a guess is solved, wherever it lies") {
  std::vector<double> turns = range(0.01, 0.3, 30);
  std::swap(turns[0], turns[11]);
  const auto rows =
      Setup("two_wells").sweep({{0, 0, 0, "deep"}, Complex(0.4, -0.4)}, turns, {.tolerance = 1e-5});
  CHECK_FALSE(rows[0].interpolated);
  CHECK(contains(rows[0].message, "the guess does not"));
  CHECK(std::ranges::count(rows, "", &ModeResult::message) == 29);
}

TEST_CASE("a point that the plugin refuses at the end of a sweep fails alone") {
  const ModeLabel label{1, 1, 0, "shallow"};
  const std::vector<double> turns = range(0, 0.3, 21);
  const auto rows = Setup("two_wells", {{"pothole", 1}}).sweep({label}, turns, {.tolerance = 1e-6});
  CHECK(contains(rows.back().message, "pothole"));
  for (std::size_t k = 0; k + 1 < turns.size(); ++k) {
    check_honest(rows[k], two_wells_frequency(label, turns[k], 0));
  }
}

TEST_CASE("a row that takes too long says so, and more effort reaches it") {
  const ModeRequest mode{{2, 2, 0, "polar"}};
  const Setup kerr("gr_kerr");
  const ModeResult lost = kerr.sweep(mode, {0.8}, {.effort = 1e-5}).front();
  CHECK(lost.status == Status::failed);
  CHECK(contains(lost.message, "takes too long to follow past spin = 0.0"));

  const ModeResult rough = kerr.sweep(mode, {0.07}, {.tolerance = 1e-11, .effort = 1e-5}).front();
  CHECK(rough.status == Status::inaccurate);
  CHECK(contains(rough.message, "more resolution takes too long; raise effort"));
  const ModeResult fine = kerr.sweep(mode, {0.07}, {.tolerance = 1e-11}).front();
  CHECK(fine.status == Status::converged);
  CHECK(rough.omega == near(fine.omega, rough.error));
}

TEST_SUITE("slow") {
  TEST_CASE("the rows of random sweeps of Kerr's hole lie within their errors") {
    std::mt19937 random(19);
    std::ptrdiff_t interpolated = 0;
    for (int count = 0; count < 6; ++count) {
      const Trial trial = random_sweep(random, 2, 0.9);
      for (const Judged& row : judge(trial)) {
        INFO(trial.label.l, trial.label.m, trial.label.n, trial.label.family, " at ", row.spin);
        CHECK(row.mode.status != Status::failed);
        CHECK_FALSE(row.is_wrong());
        interpolated += row.mode.interpolated ? 1 : 0;
      }
    }
    CHECK(interpolated > 100);
  }

  TEST_CASE("an interpolated row has the coefficients and the fields of a solved one") {
    const ModeLabel label{2, 2, 1, "polar"};
    const SolverOptions options{.tolerance = 1e-7};
    const Setup kerr("gr_kerr");
    const std::vector<double> spins = range(0, 0.8, 81);
    const std::vector<ModeResult> rows = kerr.sweep({label}, spins, options);
    const auto found = std::find_if(rows.begin() + 62, rows.end(),
                                    [](const ModeResult& row) { return row.interpolated; });
    REQUIRE(found != rows.end());
    const ParameterValues point{spins[found - rows.begin()]};
    const ModeResult solved = solve_mode(*kerr.theory, {label}, point, {.tolerance = 1e-9});
    CHECK(ModeProblem{label, {}}.misalignment(as_series(found->expansion),
                                              as_series(solved.expansion)) < 1e-4);

    const FieldRequest where{.r = {3.0}, .chi = {0.4}};
    const Eigenfunction own(*kerr.theory, label, point, *found, options);
    const Complex value = own.sample(where).fields.back().values.front();
    const Complex truth = Eigenfunction(*kerr.theory, label, point, solved, options)
                              .sample(where)
                              .fields.back()
                              .values.front();
    CHECK(own.error() < 1e-4);
    CHECK(value / truth == near(1, 1e-5));
  }
}

}  // namespace carillon::testing
