#include "carillon/fit/curve_fit.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "support/leaver.hpp"
#include "support/near.hpp"

namespace carillon::testing {
namespace {

using Function = std::function<Complex(double)>;

constexpr Range spins{-1, 1, true};

std::vector<double> steps(double from, double step, int count, std::vector<double> more = {}) {
  for (int k = 0; k < count; ++k) {
    more.push_back(from + k * step);
  }
  std::ranges::sort(more);
  return more;
}

std::vector<FitSample> sampled(const Function& function, const std::vector<double>& points) {
  std::vector<FitSample> samples(points.size());
  std::ranges::transform(points, samples.begin(), [&](double p) {
    return FitSample{p, function(p)};
  });
  return samples;
}

double worst_miss_between(const CurveFit& fit, const Function& truth,
                          const std::vector<double>& points) {
  double worst = 0;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const double middle = 0.4 * points[k - 1] + 0.6 * points[k];
    const double miss = std::abs(fit(middle) - truth(middle));
    REQUIRE(std::isfinite(miss));
    worst = std::max(worst, miss);
  }
  return worst;
}

}  // namespace

TEST_CASE("a cubic on an unbounded range is recovered") {
  const Function cubic = [](double p) {
    return Complex(0.37 + 0.2 * p * p * p, -0.089 + 0.03 * p);
  };
  const std::vector<double> points = steps(-0.3, 0.17, 9);
  const CurveFit fit = fit_curve(sampled(cubic, points), Range{}, 3);
  CHECK(fit.coefficients.size() == 4);
  CHECK(fit.from == points.front());
  CHECK(fit.to == points.back());
  CHECK(worst_miss_between(fit, cubic, points) < 1e-14);
  CHECK(fit.error < 1e-13);
}

TEST_CASE("a square root at the edge of the declared range is followed up to that edge") {
  const Function root = [](double p) { return Complex(std::sqrt(5 - p), 1 / (9 + p)); };
  const std::vector<double> points = steps(2, 0.125, 25);
  const CurveFit fit = fit_curve(sampled(root, points), {0, 5});
  CHECK(fit.power == 0.5);
  CHECK(worst_miss_between(fit, root, points) < 1e-7);
  CHECK(worst_miss_between(fit_curve(sampled(root, points), Range{}), root, points) > 1e-3);
}

TEST_CASE("the left-out error is that of fits which do leave each point out") {
  const Function wavy = [](double p) { return Complex(std::sin(3 * p), std::exp(-p)); };
  const std::vector<FitSample> samples = sampled(wavy, {0, 0.1, 0.25, 0.3, 0.55, 0.7, 0.93});
  const CurveFit fit = fit_curve(samples, spins, 1);
  double worst = 0;
  for (const FitSample& left_out : samples) {
    // A straight line in x through the rest, by the schoolbook formula.
    const double n = static_cast<double>(samples.size()) - 1;
    double sx = 0;
    double sxx = 0;
    Complex sy = 0;
    Complex sxy = 0;
    for (const FitSample& sample : samples) {
      if (&sample != &left_out) {
        const double x = fit.x(sample.parameter);
        sx += x;
        sxx += x * x;
        sy += sample.value;
        sxy += x * sample.value;
      }
    }
    const Complex slope = (n * sxy - sx * sy) / (n * sxx - sx * sx);
    const Complex predicted = sy / n + slope * (fit.x(left_out.parameter) - sx / n);
    worst = std::max(worst, std::abs(predicted - left_out.value));
  }
  CHECK(fit.left_out_error == near(worst, 1e-13));
}

TEST_CASE("Kerr frequencies are fitted up to near-extremal spin, within the stated error") {
  struct Case {
    int l, m, n;
    std::vector<double> points;
    double goal;
  };
  const std::vector<double> dense = steps(0, 0.05, 20, {0.97, 0.98, 0.99, 0.995, 0.998, 0.999});
  for (const Case& mode : {Case{2, 2, 0, steps(0, 0.05, 20), 1e-7}, Case{2, 2, 0, dense, 1e-6},
                           Case{3, 3, 0, dense, 1e-6}, Case{2, -2, 0, dense, 1e-7},
                           Case{2, 2, 1, steps(0, 0.05, 20), 1e-5}}) {
    const Function kerr = [&](double spin) {
      return test::leaver_frequency(-2, mode.l, mode.m, mode.n, spin);
    };
    const CurveFit fit = fit_curve(sampled(kerr, mode.points), spins);
    const double miss = worst_miss_between(fit, kerr, mode.points);
    INFO(mode.l, " ", mode.m, " ", mode.n, " up to ", fit.to);
    CHECK(miss < mode.goal);
    CHECK(miss <= fit.error);
    CHECK(fit.error < 100 * mode.goal);
  }
}

TEST_CASE("a stray point, or an inaccurate one, shows in the error") {
  std::vector<FitSample> samples =
      sampled([](double p) { return std::exp(p); }, steps(0, 0.05, 15));
  REQUIRE(fit_curve(samples, spins).error < 1e-9);
  SUBCASE("stray") { samples[7].value += 1.1e-3; }
  SUBCASE("stray at the end") { samples[14].value += 1.1e-3; }
  SUBCASE("inaccurate") { samples[7].error = 1.1e-3; }
  CHECK(fit_curve(samples, spins).error > 1e-3);
}

TEST_CASE("a wide gap between the points raises the error above the left-out error") {
  const Function bump = [](double p) { return 1 / (1 + 4 * p * p); };
  const std::vector<double> points = steps(-1, 0.01, 40, steps(0.61, 0.01, 40));
  const CurveFit fit = fit_curve(sampled(bump, points), Range{}, 8);
  CHECK(fit.error > 3 * fit.left_out_error);
}

TEST_CASE("too few points to leave one out are refused") {
  const Function line = [](double p) { return p; };
  CHECK_THROWS_AS(static_cast<void>(fit_curve(sampled(line, {0, 0.5}), spins)),
                  std::invalid_argument);
  CHECK_THROWS_WITH(static_cast<void>(fit_curve(sampled(line, steps(0, 0.1, 5)), spins, 4)),
                    doctest::Contains("needs 6 points"));
}

}  // namespace carillon::testing
