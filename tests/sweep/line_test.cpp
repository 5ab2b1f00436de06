// Which rows a line solves, and the errors of the others, on functions that are known everywhere.
#include "sweep/line.hpp"

#include <algorithm>
#include <numbers>
#include <random>

#include "support/near.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

using Solver = std::function<ModeResult(double x)>;

ModeResult solved(Complex omega, double error, double tolerance) {
  return {.status = error <= tolerance ? Status::converged : Status::inaccurate,
          .omega = omega,
          .error = error,
          .solves = {{}}};
}

std::vector<double> evenly(int count) {
  std::vector<double> x(count);
  for (int k = 0; k < count; ++k) {
    x[k] = k / (count - 1.0);
  }
  return x;
}

/// Checks that each row is finished once.
std::vector<ModeResult> finish(const std::vector<double>& x, double tolerance,
                               const Solver& solve) {
  Line line(x, {tolerance, tolerance, false, 2});
  std::vector<ModeResult> rows(x.size());
  std::vector<int> times(x.size());
  const auto keep = [&](std::size_t row, ModeResult result) {
    rows[row] = std::move(result);
    ++times[row];
  };
  for (auto wanted = line.review(keep); !wanted.empty(); wanted = line.review(keep)) {
    for (const std::size_t row : wanted) {
      keep(row, solve(x[row]));
      line.add(row, rows[row]);
    }
  }
  CHECK(times == std::vector<int>(x.size(), 1));
  return rows;
}

auto solves_in(const std::vector<ModeResult>& rows) {
  return std::ranges::count(rows, false, &ModeResult::interpolated);
}

/// The largest true error over the stated one.
double worst_ratio(const std::vector<double>& x, const std::vector<ModeResult>& rows,
                   const std::function<Complex(double)>& truth) {
  double worst = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (rows[k].status != Status::failed) {
      const double ratio = std::abs(rows[k].omega - truth(x[k])) / rows[k].error;
      worst = ratio <= worst ? worst : ratio;
    }
  }
  return worst;
}

Complex smooth(double x) { return std::exp(Complex(0.7, 1.3) * x); }

}  // namespace

TEST_CASE("a smooth line takes as few solves for a thousand rows as for a hundred") {
  for (const int count : {100, 1000}) {
    const std::vector<double> x = evenly(count);
    const auto rows = finish(x, 1e-9, [](double at) { return solved(smooth(at), 1e-10, 1e-9); });
    CHECK(solves_in(rows) <= 14);
    CHECK(worst_ratio(x, rows, smooth) <= 1);
    CHECK(std::ranges::count(rows, Status::converged, &ModeResult::status) == count);
    CHECK_FALSE(rows.front().interpolated);
    CHECK_FALSE(rows.back().interpolated);
  }
}

// The nodes are off by their whole errors, and the branch points come within 0.01 of the line.
TEST_CASE("every row lies within its error, near branch points and on any grid") {
  std::mt19937 random(1912);
  const auto fraction = [&] { return static_cast<double>(random() % 100'000) / 100'000; };
  for (int trial = 0; trial < 150; ++trial) {
    const Complex branch(1.4 * fraction() - 0.2, std::pow(10, -2 * fraction()));
    const double strength = std::pow(10, -2 * fraction());
    const auto truth = [&](double at) {
      return smooth(at) + strength * std::sqrt(Complex(0, 1) * (at - branch));
    };
    const double tolerance = std::pow(10, -4 - 7 * fraction());
    std::vector<double> x = evenly(20 + static_cast<int>(200 * fraction()));
    for (double& at : x) {
      at = std::pow(at + 0.9 * fraction() / static_cast<double>(x.size()), 1 + trial % 3);
    }
    const auto rows = finish(x, tolerance, [&](double at) {
      const double error = 0.4 * tolerance * (0.1 + 0.9 * fraction());
      const Complex noise = std::polar(0.99 * error, 2 * std::numbers::pi * fraction());
      return solved(truth(at) + noise, error, tolerance);
    });
    CAPTURE(trial);
    CHECK(worst_ratio(x, rows, truth) <= 1);
    CHECK(std::ranges::max(rows, {}, &ModeResult::error).error <= tolerance);
  }
}

TEST_CASE("a jump is hemmed in by solved rows") {
  const auto truth = [](double at) { return smooth(at) + (at > 0.4321 ? 1e-4 : 0); };
  const std::vector<double> x = evenly(201);
  const auto rows = finish(x, 1e-7, [&](double at) { return solved(truth(at), 1e-8, 1e-7); });
  CHECK(worst_ratio(x, rows, truth) <= 1);
  CHECK_FALSE(rows[86].interpolated);
  CHECK_FALSE(rows[87].interpolated);
  CHECK(solves_in(rows) < 100);
}

TEST_CASE("past a failure every row is tried, and none is filled") {
  const std::vector<double> x = evenly(101);
  const auto rows = finish(x, 1e-7, [](double at) {
    return at > 0.705 ? ModeResult{.message = "no hole"} : solved(smooth(at), 1e-8, 1e-7);
  });
  for (std::size_t k = 0; k < rows.size(); ++k) {
    CHECK(rows[k].message == (k > 70 ? "no hole" : ""));
  }
  CHECK(solves_in(rows) < 30 + 25);
  CHECK(worst_ratio(x, rows, smooth) <= 1);
}

TEST_CASE("between inaccurate rows the others are inaccurate, and say why") {
  const std::vector<double> x = evenly(200);
  const auto rows = finish(x, 1e-12, [](double at) { return solved(smooth(at), 1e-8, 1e-12); });
  CHECK(solves_in(rows) < 20);
  CHECK(rows[77].status == Status::inaccurate);
  CHECK(contains(rows[77].message, "as are those of the solved rows on either side"));
  CHECK(worst_ratio(x, rows, smooth) <= 1);
}

TEST_CASE("rows that only a solve can bring within the tolerance are solved") {
  const auto rows =
      finish(evenly(900), 1e-8, [](double at) { return solved(smooth(at), 0.99e-8, 1e-8); });
  CHECK(solves_in(rows) == 900);
}

}  // namespace carillon::testing
