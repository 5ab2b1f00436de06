#include "boundary/survey.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "boundary/boundaries.hpp"

namespace carillon::sdk {
namespace {

using enum Coordinate;

/// The search runs inwards between these radii, in steps of 3%. A pair of zeros within one step
/// still shows, as a minimum.
constexpr double largest_horizon = 1000.3;
constexpr double smallest_horizon = 0.01;
constexpr double search_step = 1.03;
/// A cosmological horizon further out than this changes nothing above rounding.
constexpr double largest_outer_horizon = 1.0003e12;
constexpr std::array<double, 3> latitudes{0.53, -0.21, 0.87};
/// Far above the rounding of a limit at the horizon, and below any tolerance of a mode.
constexpr double horizon_tolerance = 1e-9;

std::string figure(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

[[noreturn]] void refuse(const std::string& cause) { throw Unsupported(cause, "metric"); }

bool is_real(Complex z) {
  return std::isfinite(z.real()) && std::abs(z.imag()) <= 1e-12 * std::abs(z);
}

bool is_positive(Complex z) { return is_real(z) && z.real() > 0; }

/// The point between `low` and `high` where `above` starts to hold.
template <class Predicate>
double bisect(double low, double high, const Predicate& above) {
  for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    (above(middle) ? high : low) = middle;
  }
  return low;
}

}  // namespace

Survey::Survey(Recording& recording)
    : has_unknowns_(!recording.functions.empty() || !recording.constant_guesses.empty()) {
  Tape& tape = recording.tape;
  const Tensor& g = recording.hole();
  const Position at = recording.position();
  const Jet sin2 = 1 - at.chi * at.chi;
  finds_horizon_ = (tape.sources_of(at.r) & horizon_source) != 0;
  radius_ = Program(tape, {recording.horizon_radius.value_or(0)});
  radial_ = Program(tape, {1 / g(r, r), partial(1 / g(r, r), r)});
  far_ = Program(tape, {-g(t, t) - 1, g(r, r) - 1, g(chi, chi) * sin2 / (at.r * at.r) - 1,
                        g(phi, phi) / (sin2 * at.r * at.r) - 1, g(t, phi)});
  near_ = Program(
      tape, {lapse_squared(g), 1 / g(r, r), surface_gravity_squared(g), -g(t, phi) / g(phi, phi)});
  cone_ = Program(tape, {g(phi, phi) / (g(chi, chi) * sin2 * sin2)});
  if (finds_horizon_) {
    std::vector<Jet> with_slopes;
    const std::array positives{lapse_squared(g), 1 / g(r, r), g(chi, chi), g(phi, phi)};
    for (const Jet& positive : positives) {
      with_slopes.insert(with_slopes.end(), {positive, partial(positive, r)});
    }
    exterior_ = Program(tape, with_slopes);
  }
}

std::optional<double> Survey::first_zero(const Bindings& bindings, double offset, double start,
                                         double sign) const {
  const std::span<const double> latitude = std::span(latitudes).first(1);
  const auto at = [&](double radius) {
    const Complex height = radius - offset;
    const std::vector<Complex> own = radial_.run(bindings, {{&height, 1}, latitude});
    return std::array{sign * own[0], sign * own[1]};
  };
  std::vector<double> radii{start};
  while (radii.back() > smallest_horizon) {
    radii.push_back(radii.back() / search_step);
  }
  std::vector<Complex> heights(radii.size());
  std::ranges::transform(radii, heights.begin(), [&](double radius) { return radius - offset; });
  std::vector<Complex> values = radial_.run(bindings, {heights, latitude});
  for (Complex& value : values) {
    value *= sign;
  }
  const Complex* slopes = &values[radii.size()];

  for (std::size_t k = 1; k < radii.size(); ++k) {
    const auto positive = [&](double radius) { return is_positive(at(radius)[0]); };
    double inner = radii[k];
    if (is_positive(values[k])) {
      if (!(slopes[k].real() < 0 && slopes[k - 1].real() > 0)) {
        continue;
      }
      inner = bisect(inner, radii[k - 1], [&](double radius) { return at(radius)[1].real() > 0; });
      if (positive(inner)) {
        continue;
      }
    }
    const double zero = bisect(inner, radii[k - 1], positive);
    if (!(std::abs(at(zero * (1 + 1e-12))[0]) < horizon_tolerance)) {
      refuse("the metric has no horizon: it is singular at r = " + figure(zero) +
             ", before g^rr reaches zero");
    }
    return zero;
  }
  return std::nullopt;
}

double Survey::outermost_zero(const Bindings& bindings, double offset) const {
  constexpr double just_inside = 1 - 1e-9;
  const double outer = bindings.outer_horizon;
  if (const auto zero =
          first_zero(bindings, offset, outer > 0 ? just_inside * outer : largest_horizon, 1)) {
    return *zero;
  }
  refuse(outer > 0
             ? "the metric has no horizon of a hole: g^rr has no zero within the cosmological "
               "horizon at r = " +
                   figure(outer)
             : "the metric has no horizon: g^rr has no zero at any r > " +
                   figure(smallest_horizon));
}

double Survey::outer_horizon(const Bindings& bindings, double offset) const {
  try {
    require_flat(bindings);
    return 0;
  } catch (const Unsupported&) {
    const Complex height = largest_outer_horizon;
    if (!is_positive(-radial_.run(bindings, {{&height, 1}, std::span(latitudes).first(1)})[0])) {
      throw;
    }
  }
  if (const auto zero = first_zero(bindings, offset, largest_outer_horizon, -1)) {
    return *zero;
  }
  refuse(
      "the metric has no horizon: g^rr is negative at every r, as it is once a hole has outgrown "
      "its cosmological horizon, past the Nariai limit");
}

// r times each departure must have a limit.
void Survey::require_flat(const Bindings& bindings) const {
  constexpr std::array<Complex, 2> heights{1e6, 1e7};
  constexpr double settled = 3e-3;
  constexpr std::array<const char*, 5> limits{"g_tt does not tend to -1", "g_rr does not tend to 1",
                                              "g_theta,theta / r^2 does not tend to 1",
                                              "g_phi,phi / (r sin(theta))^2 does not tend to 1",
                                              "g_t,phi does not tend to 0"};
  const std::vector<Complex> values = far_.run(bindings, {heights, std::span(latitudes).first(1)});
  for (std::size_t k = 0; k < limits.size(); ++k) {
    const Complex nearer = heights[0] * values[2 * k];
    if (!std::isfinite(std::abs(values[2 * k + 1]))) {
      refuse(
          "the metric is not asymptotically flat, or a formula overflows far from the hole. If it "
          "is flat, write "
          "it with exponentials that decay, as 2 * exp(-r) / (1 + exp(-2 * r)) for 1 / cosh(r)");
    }
    if (!(std::abs(heights[1] * values[2 * k + 1] - nearer) < settled * (1 + std::abs(nearer)))) {
      refuse("the metric is not asymptotically flat: " + std::string(limits[k]) +
             " as fast as 1/r. Modes are outgoing waves at infinity, or at a cosmological horizon");
    }
  }
}

void Survey::require_killing_horizon(const Bindings& bindings, double radius, double height) const {
  const std::string place = "r = " + figure(radius);
  const std::vector<double> first =
      means(near_, bindings, horizon_limit(height), {{latitudes[0]}, {1}});
  for (const double latitude : latitudes) {
    const std::vector<double> own =
        means(near_, bindings, horizon_limit(height), {{latitude}, {1}});
    const auto same = [&](std::size_t k) {
      return std::abs(own[k] - first[k]) < horizon_tolerance;
    };
    if (!(std::abs(own[1]) < horizon_tolerance)) {
      refuse("g^rr vanishes at " + place +
             " at one latitude, but is not smooth and zero there at all of them. Use coordinates "
             "in which the horizon lies at one r");
    }
    if (!(std::abs(own[0]) < horizon_tolerance)) {
      refuse("the metric has no horizon: g^rr vanishes at " + place +
             ", but the lapse does not, as at the throat of a wormhole");
    }
    if (!same(2) || !same(3)) {
      refuse("the horizon at " + place + " is singular: its " +
             (same(2) ? "angular velocity" : "surface gravity") + " changes with latitude");
    }
  }
  const double least_kappa = 1e-6 / (1 + height);
  if (!(first[2] > least_kappa * least_kappa)) {
    refuse("the horizon at " + place + " is extremal: its surface gravity vanishes");
  }
}

void Survey::require_regular(const Bindings& bindings) const {
  require_killing_horizon(bindings, bindings.found_horizon, 0);
  if (bindings.outer_horizon > 0) {
    require_killing_horizon(bindings, bindings.outer_horizon,
                            bindings.outer_horizon - bindings.found_horizon);
  }
  constexpr double off_axis = 1e-8;
  const Complex height = bindings.found_horizon;
  constexpr std::array<double, 2> poles{1 - off_axis, off_axis - 1};
  for (const Complex ratio : cone_.run(bindings, {{&height, 1}, poles})) {
    if (!(std::abs(ratio - 1.0) < 100 * off_axis)) {
      refuse("the metric is singular on the axis, as on a cone or a string");
    }
  }
}

// The solver's contour would pass by a singularity on the real axis, and find a number. A pole or a
// zero of even order lies between the steps, where a slope changes sign.
void Survey::require_smooth_exterior(const Bindings& bindings, double latitude) const {
  constexpr double singular_ratio = 1e8;
  constexpr double flat_slope = 1e-9;
  const double gap = bindings.outer_horizon - bindings.found_horizon;
  const double furthest =
      gap > 0 ? std::min(largest_horizon, gap / (search_step * search_step)) : largest_horizon;
  std::vector<Complex> heights{std::min(smallest_horizon, furthest / 2)};
  while (heights.back().real() < furthest) {
    heights.push_back(heights.back() * search_step);
  }
  const std::vector<Complex> all = exterior_.run(bindings, {heights, {&latitude, 1}});
  for (std::size_t output = 0; output * heights.size() < all.size(); output += 2) {
    const Complex* values = &all[output * heights.size()];
    const Complex* slopes = values + heights.size();
    const auto at = [&](Complex height, std::size_t derivative) {
      return exterior_.run(bindings, {{&height, 1}, {&latitude, 1}})[output + derivative];
    };
    for (std::size_t k = heights.size() - 1; k-- > 0;) {
      double height = heights[k].real();
      bool smooth = is_positive(values[k]);
      if (smooth && (slopes[k] * slopes[k + 1]).real() < -std::norm(flat_slope * values[k])) {
        height = bisect(height, heights[k + 1].real(),
                        [&](double x) { return (at(x, 1) * slopes[k + 1]).real() > 0; });
        const double ratio = (at(height, 0) / values[k]).real();
        smooth = ratio > 1 / singular_ratio && ratio < singular_ratio;
      }
      if (!smooth) {
        refuse("the metric is singular outside its horizon, near r = " +
               figure(bindings.found_horizon + height));
      }
    }
  }
}

double Survey::mass(const Bindings& bindings) const {
  const Rule<Complex> far = infinity_limit();
  Rule<Complex> slope = far;
  for (std::size_t k = 0; k < far.nodes.size(); ++k) {
    slope.weights[k] *= far.nodes[k].real();
  }
  return -means(far_, bindings, slope, {{latitudes[0]}, {1}}).front() / 2;
}

// A horizon that is merely misplaced is for `carillon check` to point out.
void Survey::require_some_horizon(Bindings& bindings) const {
  const Complex one = 1;
  const Complex radius = radius_.run(bindings, {{&one, 1}, std::span(latitudes).first(1)}).front();
  if (!is_real(radius)) {
    refuse("the metric has no horizon: the radius that the theory gives it is not a real number");
  }
  bindings.outer_horizon = outer_horizon(bindings, radius.real());
  const std::vector<double> near = means(near_, bindings, horizon_limit(), {{latitudes[0]}, {1}});
  if (!(std::abs(near[1]) < horizon_tolerance)) {
    static_cast<void>(outermost_zero(bindings, radius.real()));
  }
}

Bindings Survey::bind(const ParameterValues& values, const BackgroundSolution* solution) const {
  Bindings bindings{&values, solution};
  if (finds_horizon_) {
    bindings.outer_horizon = outer_horizon(bindings, 0);
    bindings.found_horizon = outermost_zero(bindings, 0);
  }
  return bindings;
}

Bindings Survey::examine(const ParameterValues& values, const BackgroundSolution* solution) const {
  Bindings bindings = bind(values, solution);
  if (finds_horizon_) {
    require_regular(bindings);
    for (const double latitude : {0.0, latitudes[0], -latitudes[2]}) {
      require_smooth_exterior(bindings, latitude);
    }
  } else if (!has_unknowns_) {
    require_some_horizon(bindings);
  }
  return bindings;
}

}  // namespace carillon::sdk
