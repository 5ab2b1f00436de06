#include "support/leaver.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

#include "support/near.hpp"

namespace carillon::test {
namespace {

using Complex = std::complex<double>;
using testing::near;

/// A function's value and first two derivatives, by differences of fourth order.
template <class Function>
std::array<Complex, 3> jet(const Function& f, double x) {
  constexpr double h = 2e-3;
  return {
      f(x), (8.0 * (f(x + h) - f(x - h)) - (f(x + 2 * h) - f(x - 2 * h))) / (12 * h),
      (16.0 * (f(x + h) + f(x - h)) - (f(x + 2 * h) + f(x - 2 * h)) - 30.0 * f(x)) / (12 * h * h)};
}

// The figures were computed with the qnm package 0.4.4 (L. C. Stein, arXiv:1908.10377).
TEST_CASE("Leaver's frequencies agree with the qnm package") {
  CHECK(leaver_frequency(-2, 2, 2, 0, 0.7) == near({0.53260024355102, -0.08079287315501}, 2e-13));
  CHECK(leaver_frequency(-2, 2, 2, 7, 0) == near({0.09282233367018, -1.70384117220614}, 2e-11));
  CHECK(leaver_frequency(-2, 4, 4, 0, 0.999) == near({1.92299287733377, -0.01053640098948}, 1e-11));
  CHECK(leaver_frequency(-1, 1, 1, 0, 0.9) == near({0.38758111586604, -0.06562480319159}, 1e-11));
  CHECK(leaver_frequency(0, 0, 0, 0, 0.5) == near({0.11238093675769, -0.10218316906255}, 1e-11));
}

TEST_CASE("Leaver's labels follow continuity where the fifth overtone leaves the others") {
  CHECK(leaver_frequency(-2, 2, 2, 5, 0.99) == near({0.50643187572492, -0.71138306316683}, 1e-10));
  CHECK(leaver_frequency(-2, 2, 2, 6, 0.99) == near({0.86799333006335, -0.32363801558445}, 1e-10));
}

TEST_CASE("a negative spin gives Leaver's counter-rotating mode") {
  CHECK(leaver_frequency(-2, 2, 2, 1, -0.999) == near({0.25021275177716, -0.27674167740128}, 1e-8));
}

TEST_CASE("Leaver's oracle refuses what it cannot do") {
  CHECK_THROWS_AS((void)leaver_frequency(-2, 1, 1, 0, 0.5), std::invalid_argument);
  CHECK_THROWS_AS((void)leaver_frequency(-2, 2, 2, 0, 1), std::invalid_argument);
}

// Teukolsky, Astrophys. J. 185, 635, equations 4.9 and 4.10.
TEST_CASE("Leaver's series solve the two Teukolsky equations") {
  struct Case {
    int s, l, m, n;
    double spin;
  };
  for (const Case& c : {Case{-2, 2, 2, 0, 0.9}, Case{-2, 4, -1, 2, 0.63}, Case{-1, 3, 1, 1, -0.41},
                        Case{0, 3, 0, 0, 0}}) {
    const TeukolskyMode mode(c.s, c.l, c.m, c.n, c.spin);
    const double s = c.s;
    const double m = c.m;
    const double a = c.spin;
    const Complex omega = mode.omega();
    const Complex i(0, 1);
    for (const double r : {2.9, 31.7}) {
      const auto [f, df, ddf] = jet([&](double x) { return mode.radial(x); }, r);
      const double delta = r * r - 2 * r + a * a;
      const Complex k = (r * r + a * a) * omega - a * m;
      const Complex lambda = mode.separation_constant() + a * omega * (a * omega - 2 * m);
      const Complex potential =
          (k * k - 2 * s * (r - 1) * i * k) / delta + 4 * s * r * i * omega - lambda;
      CHECK((delta * ddf + 2 * (s + 1) * (r - 1) * df) / (potential * f) == near(-1, 1e-7));
    }
    const double chi = 0.37;
    const auto [f, df, ddf] = jet([&](double x) { return mode.angular(x); }, chi);
    const Complex potential = a * omega * chi * (a * omega * chi - 2 * s) + s +
                              mode.separation_constant() -
                              (m + s * chi) * (m + s * chi) / (1 - chi * chi);
    CHECK(((1 - chi * chi) * ddf - 2 * chi * df) / (potential * f) == near(-1, 1e-7));
  }
}

}  // namespace
}  // namespace carillon::test
