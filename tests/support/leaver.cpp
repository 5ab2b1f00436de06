#include "support/leaver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>

namespace carillon::test {
namespace {

// Extended precision leaves the oracle's own rounding far below the solver's.
using Real = long double;
using Number = std::complex<Real>;

constexpr Number i{0, 1};
constexpr Real rough = 1e-7L;
constexpr Real fine = 1e-15L;

/// At zero spin a denominator can vanish exactly; any tiny number serves in its place.
Number divide(Number numerator, Number denominator) {
  const Real size = std::norm(denominator);
  return size == 0 ? numerator * 1e100L : numerator * std::conj(denominator) / size;
}

struct Quadratic {
  Number constant, linear;
  Real square = 0;

  Number operator()(int index) const {
    const auto k = static_cast<Real>(index);
    return constant + k * (linear + square * k);
  }
};

// alpha_k d_{k+1} + beta_k d_k + gamma_k d_{k-1} = 0, with d_{-1} = 0. At an eigenvalue the
// solution that starts at k = 0 is also the one that decays fastest.
struct Recurrence {
  Quadratic alpha, beta, gamma;
  int depth = 0;
  /// d_{depth+1} / d_depth of the decaying solution.
  Number tail;

  /// d_{k+1} / d_k of the decaying solution, for k < count.
  [[nodiscard]] std::vector<Number> ratios(int count) const {
    std::vector<Number> result(count);
    Number ratio = tail;
    for (int k = depth; k > 0; --k) {
      const Number denominator = beta(k) + alpha(k) * ratio;
      ratio = divide(-gamma(k), denominator);
      if (k <= count) {
        result[k - 1] = ratio;
      }
    }
    return result;
  }

  /// The first `count` inversions of the continued fraction. They share their zeros.
  [[nodiscard]] std::vector<Number> inversions(int count) const {
    std::vector<Number> result = ratios(count);
    Number below = 0;
    for (int k = 0; k < count; ++k) {
      const Number head = beta(k) + gamma(k) * below;
      result[k] = head + alpha(k) * result[k];
      below = divide(-alpha(k), head);
    }
    return result;
  }

  [[nodiscard]] std::vector<Number> series() const {
    std::vector<Number> terms{1};
    for (const Number& ratio : ratios(depth)) {
      terms.push_back(terms.back() * ratio);
    }
    return terms;
  }
};

// S = exp(c chi) (1 + chi)^p (1 - chi)^q sum d_k (1 + chi)^k,
// with c = a omega, p = |m - s| / 2 and q = |m + s| / 2.
Recurrence angular_recurrence(int s, int m, Number c, Number separation) {
  const Real p = std::abs(m - s) / 2.0L;
  const Real pq = p + std::abs(m + s) / 2.0L;
  const auto weight = static_cast<Real>(s);
  return {.alpha = {-2 * (2 * p + 1), -4 * (p + 1), -2},
          .beta = {pq * (pq + 1) - 2 * (2 * p + weight + 1) * c - c * c - weight * (weight + 1) -
                       separation,
                   2 * pq + 1 - 4.0L * c, 1},
          .gamma = {2 * (pq + weight) * c, 2.0L * c, 0},
          .depth = 80,
          .tail = 0};
}

// R = exp(i omega r) (r - r_-)^(-1 - s + 2 i omega + i sigma) (r - r_+)^(-s - i sigma) sum d_k x^k,
// with x = (r - r_+) / (r - r_-), r_+- = 1 +- b and sigma = (2 omega r_+ - a m) / (2 b).
Recurrence radial_recurrence(int s, int m, Real a, Number omega, Number separation, Real accuracy) {
  const Real b = std::sqrt(1 - a * a);
  const Real am = a * static_cast<Real>(m);
  const auto weight = static_cast<Real>(s);
  const Number w = 2.0L * omega;
  const Number q = (w - am) / b;
  const Number c0 = 1 - weight - i * w - i * q;
  const Number c1 = -4.0L + 2 * (2 + b) * i * w + 2.0L * i * q;
  const Number c2 = weight + 3 - 3.0L * i * w - i * q;
  const Number c3 = w * w * (4 + 2 * b - a * a / 4) - am * w - weight - 1.0L + (2 + b) * i * w -
                    separation + (2.0L * w + i) * q;
  const Number c4 = weight + 1 - 2.0L * w * w - (2 * weight + 3) * i * w - (2.0L * w + i) * q;

  // The two solutions go as exp(-+2 u sqrt(k)), so an error in the tail dies as exp(-4 Re u
  // sqrt(k)).
  const Number u = std::sqrt(-(c0 + c1 + c2));
  const Real root = std::sqrt(std::abs(separation) + std::norm(w)) / std::abs(u) * 3 +
                    (4 - std::log(accuracy)) / (4 * u.real());
  const Real depth = std::clamp(std::ceil(root * root), 200.0L, 4e6L);
  return {.alpha = {c0, c0 + 1.0L, 1},
          .beta = {c3, c1 + 2.0L, -2},
          .gamma = {c4 - c2 + 2.0L, c2 - 3.0L, 1},
          .depth = static_cast<int>(depth),
          .tail = 1.0L - u / std::sqrt(depth) + (u * u / 2.0L + (c2 - c0 - 3.0L) / 2.0L) / depth};
}

// The secant method, on the inversion that is least at the guess: its poles lie furthest away.
std::optional<Number> eigenvalue(const std::function<Recurrence(Number)>& recurrence, Number guess,
                                 Real accuracy) {
  const Recurrence at_guess = recurrence(guess);
  const std::vector<Number> first = at_guess.inversions(std::min(at_guess.depth / 2, 4000));
  const auto least = std::ranges::min_element(first, {}, [](Number f) { return std::norm(f); });
  const int count = static_cast<int>(least - first.begin()) + 1;
  Number previous = guess;
  Number previous_value = *least;
  Number x = guess + 1e-6L;
  for (int step = 0; step < 20; ++step) {
    const Number value = recurrence(x).inversions(count).back();
    if (value == previous_value) {
      return std::abs(x - previous) < 1e-8L ? std::optional(x) : std::nullopt;
    }
    const Number change = -value * (x - previous) / (value - previous_value);
    previous = x;
    previous_value = value;
    x += change;
    if (!(std::abs(x - guess) < 0.5L)) {
      break;
    }
    // Rounding can end the descent early, at high overtones.
    const bool stalled = step > 8 && std::abs(change) < 1e-8L;
    if (stalled || std::abs(change) < accuracy * (1 + std::abs(x))) {
      return x;
    }
  }
  return std::nullopt;
}

struct Node {
  /// The variable of the continuation.
  Real at = 0;
  Number omega, separation;
};

using Track = std::vector<Node>;
using Corrector = std::function<std::optional<Node>(const Node&)>;

/// Lagrange's polynomial through the three nodes before `end`, or as many as there are.
Node predict(const Track& track, std::size_t end, Real at) {
  Node result{.at = at, .omega = 0, .separation = 0};
  const std::size_t begin = end < 3 ? 0 : end - 3;
  for (std::size_t j = begin; j < end; ++j) {
    Real weight = 1;
    for (std::size_t k = begin; k < end; ++k) {
      weight *= k == j ? 1 : (at - track[k].at) / (track[j].at - track[k].at);
    }
    result.omega += weight * track[j].omega;
    result.separation += weight * track[j].separation;
  }
  return result;
}

// A step is kept only if the correction is far below the distance between any two modes, so that
// the label cannot jump.
void extend(Track& track, Real goal, Real longest_step, const Corrector& correct) {
  constexpr Real largest_correction = 2e-4L;
  Real step = track.size() < 2 ? 1e-3L : track.back().at - track[track.size() - 2].at;
  while (track.back().at < goal) {
    if (track.back().omega.real() < 0.015L) {
      throw std::runtime_error("the mode meets the imaginary axis, where Leaver's method fails");
    }
    const Real at = track.back().at + 1.2L * step > goal ? goal : track.back().at + step;
    const Node guess = predict(track, track.size(), at);
    const std::optional<Node> node = correct(guess);
    const Real correction = node ? std::abs(node->omega - guess.omega) : 1;
    if (node && correction < largest_correction) {
      track.push_back(*node);
      step = std::min(longest_step, step * (correction < largest_correction / 6 ? 1.6L : 1));
    } else if ((step /= 2) < 1e-9L) {
      throw std::runtime_error("Leaver's method lost the mode at " + std::to_string(at));
    }
  }
}

// At large l the overtones are evenly spaced and the eikonal limit labels them. The radial equation
// holds for any real l, so the mode is carried down from there.
Node schwarzschild(int s, int l, int n) {
  const Corrector correct = [s](const Node& guess) -> std::optional<Node> {
    const Number separation = guess.at * (guess.at - 1) - static_cast<Real>(s * (s + 1));
    const auto omega =
        eigenvalue([&](Number x) { return radial_recurrence(s, 0, 0, x, separation, rough); },
                   guess.omega, rough);
    return omega ? std::optional(Node{guess.at, *omega, separation}) : std::nullopt;
  };
  const auto start = static_cast<Real>(std::max(l, 8 + 3 * n));
  const Real big_l = start + 0.5L;
  const Real big_n = static_cast<Real>(n) + 0.5L;
  const Real next_order = static_cast<Real>(1 - s * s) / 3 - 5 * big_n * big_n / 36 - 115.0L / 432;
  const Number eikonal = Number(big_l + next_order / big_l, -big_n) / std::sqrt(27.0L);
  const std::optional<Node> first = correct({.at = -start, .omega = eikonal, .separation = 0});
  if (!first || std::abs(first->omega - eikonal) > 0.02L) {
    throw std::runtime_error("Leaver's method missed the eikonal mode");
  }
  Track track{*first};
  extend(track, static_cast<Real>(-l), 1, correct);
  return {.at = 0, .omega = track.back().omega, .separation = track.back().separation};
}

std::optional<Node> kerr(int s, int m, const Node& guess, Real accuracy) {
  Number separation = guess.separation;
  bool lost = false;
  const auto separate = [&](Number omega) {
    const auto found = eigenvalue(
        [&](Number x) { return angular_recurrence(s, m, guess.at * omega, x); }, separation, fine);
    lost = lost || !found;
    return separation = found.value_or(separation);
  };
  const auto omega = eigenvalue(
      [&](Number x) { return radial_recurrence(s, m, guess.at, x, separate(x), accuracy); },
      guess.omega, accuracy);
  if (!omega) {
    return std::nullopt;
  }
  separate(*omega);
  return lost ? std::nullopt : std::optional(Node{guess.at, *omega, separation});
}

Node find_mode(int s, int l, int m, int n, double spin) {
  if (s < -2 || s > 0 || l < std::max(-s, std::abs(m)) || l > 10 || n < 0 || n > 7 ||
      !(std::abs(spin) <= 0.999)) {
    throw std::invalid_argument("the mode is outside the range of Leaver's oracle");
  }
  // Reversing the spin and m together changes neither omega nor the separation constant.
  const int signed_m = spin < 0 ? -m : m;
  const Real a = std::abs(spin);

  static std::mutex mutex;
  static std::map<std::array<int, 4>, Track> tracks;
  const std::scoped_lock lock(mutex);
  Track& track = tracks[{s, l, signed_m, n}];
  if (track.empty()) {
    track.push_back(schwarzschild(s, l, n));
  }
  // Stopping at round spins keeps the nodes apart, however close two requests lie.
  extend(track, std::min(std::ceil(a * 100) / 100, static_cast<Real>(0.999)), 0.05L,
         [&](const Node& guess) { return kerr(s, signed_m, guess, rough); });

  const auto above = std::ranges::lower_bound(track, a, {}, &Node::at);
  const std::size_t end = std::min<std::size_t>(above - track.begin() + 1, track.size());
  const Node guess = predict(track, end, a);
  const std::optional<Node> node = kerr(s, signed_m, guess, fine);
  if (!node || std::abs(node->omega - guess.omega) > 1e-3L) {
    throw std::runtime_error("Leaver's method did not converge");
  }
  return *node;
}

Number sum_series(const std::vector<Number>& series, Real x) {
  Number sum = 0;
  for (std::size_t k = series.size(); k-- > 0;) {
    sum = sum * x + series[k];
  }
  return sum;
}

}  // namespace

std::complex<double> leaver_frequency(int s, int l, int m, int n, double spin) {
  return std::complex<double>(find_mode(s, l, m, n, spin).omega);
}

// The continuation in l would cross the axis, so these start from two digits of Leaver's table.
std::complex<double> leaver_past_special_mode(int n) {
  const Number start = std::array{Number(0.06L, -2.30L), Number(0.08L, -2.56L)}.at(n - 9);
  const auto recurrence = [](Number x) { return radial_recurrence(-2, 0, 0, x, 4.0L, fine); };
  return std::complex<double>(eigenvalue(recurrence, start, fine).value());
}

TeukolskyMode::TeukolskyMode(int s, int l, int m, int n, double spin) : s_(s), m_(m), spin_(spin) {
  const Node mode = find_mode(s, l, m, n, spin);
  omega_ = mode.omega;
  separation_ = mode.separation;
  // The terms die half as fast as the error of the fraction, so the sum needs a deeper one.
  radial_series_ = radial_recurrence(s, m, spin_, omega_, separation_, 1e-45L).series();
  const Recurrence angular = angular_recurrence(s, m, spin_ * omega_, separation_);
  const std::vector<Number> ratios = angular.ratios(angular.depth);
  angular_series_ = {1};
  // The terms grow up to the degree of the spherical harmonic, and forwards is stable there.
  const int degree = l - std::max(-s, std::abs(m));
  for (int k = 0; k < angular.depth; ++k) {
    const Number last = angular_series_.back();
    const Number before = k > 0 ? angular_series_[k - 1] : 0;
    angular_series_.push_back(k < degree ? -(angular.beta(k) * last + angular.gamma(k) * before) /
                                               angular.alpha(k)
                                         : last * ratios[k]);
  }
}

double TeukolskyMode::horizon_radius() const {
  return static_cast<double>(1 + std::sqrt(1 - spin_ * spin_));
}

std::complex<double> TeukolskyMode::radial(double r) const {
  const Real b = std::sqrt(1 - spin_ * spin_);
  const Real outer = r - (1 + b);
  const Real inner = r - (1 - b);
  const auto weight = static_cast<Real>(s_);
  const Number sigma = (2 * (1 + b) * omega_ - spin_ * static_cast<Real>(m_)) / (2 * b);
  const Number exponent = i * omega_ * static_cast<Real>(r) +
                          (2.0L * i * omega_ + i * sigma - weight - 1.0L) * std::log(inner) -
                          (weight + i * sigma) * std::log(outer);
  return std::complex<double>(std::exp(exponent) * sum_series(radial_series_, outer / inner));
}

std::complex<double> TeukolskyMode::angular(double chi) const {
  const Real x = chi;
  return std::complex<double>(
      std::exp(spin_ * omega_ * x) * std::pow(1 + x, std::abs(m_ - s_) / 2.0L) *
      std::pow(1 - x, std::abs(m_ + s_) / 2.0L) * sum_series(angular_series_, 1 + x));
}

std::complex<double> TeukolskyMode::psi_4(double r, double chi) const {
  const std::complex<double> rho(r, -static_cast<double>(spin_) * chi);
  return radial(r) * angular(chi) / (rho * rho * rho * rho);
}

}  // namespace carillon::test
