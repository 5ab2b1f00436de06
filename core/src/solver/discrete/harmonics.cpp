#include "discrete/harmonics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "discrete/metric_scales.hpp"

namespace carillon {
namespace {

/// The weights fall by at most this with each multipole. Steeper ones gain little, and make the
/// system ill-conditioned.
constexpr double steepest_falloff = 2.1;
/// They must also fall more slowly than the hole's coupling of multipoles does, or the inner rows
/// would decide the outer multipoles. This is the most that they take of that rate.
constexpr double share_of_coupling = 0.875;

/// Steep weights let the outer multipoles take up the inner rows' residual. That hardly moves
/// omega, but it spoils the fields, which get these.
constexpr double falloff_for_fields = 1.2;

/// One scalar equation, or the two components of a vector or tensor one.
struct Multiplet {
  int spin_weight = 0;
  /// The collocation's numbers for the components; -1 for one that it has dropped.
  std::array<int, 2> equations{-1, -1};
};

std::vector<Multiplet> multiplets(const Collocation& c, const LinearizedEquations& equations) {
  std::vector<int> weights = equations.spin_weights();
  weights.resize(equations.names().size());
  if (c.equations.back() >= std::ssize(weights)) {
    throw std::invalid_argument("a term belongs to an equation that has no name");
  }
  std::vector<Multiplet> result;
  for (int e = 0; e < std::ssize(weights);) {
    Multiplet multiplet{weights[e]};
    for (int component = 0; component < (multiplet.spin_weight == 0 ? 1 : 2); ++component, ++e) {
      if (e == std::ssize(weights) || weights[e] != multiplet.spin_weight || weights[e] < 0 ||
          weights[e] > 2) {
        throw std::invalid_argument("spin weights must be 0, or pairs of 1 or of 2");
      }
      if (const auto kept = std::ranges::find(c.equations, e); kept != c.equations.end()) {
        multiplet.equations[component] = static_cast<int>(kept - c.equations.begin());
      }
    }
    if (std::ranges::max(multiplet.equations) >= 0) {
      result.push_back(multiplet);
    }
  }
  return result;
}

/// For each equation, a number that is positive if it is even in chi on this layout, and negative
/// if it is odd. The coefficients at two mirror points tell.
std::vector<double> evenness(const Collocation& c, const LinearizedEquations& equations, int m) {
  const std::array<Complex, 1> height{1.0};
  const std::array<double, 2> chi{0.6, -0.6};
  std::vector<Complex> values(2 * c.terms.size());
  equations.coefficients({height, chi}, values);
  std::vector<double> result(c.equations.size());
  for (const TermGroup& group : c.groups) {
    const int l = c.layout.series()[c.series_of_field[group.field].front()].l;
    for (const std::size_t term : group.terms) {
      const double product = (std::conj(values[2 * term]) * values[2 * term + 1]).real();
      result[group.equation] += (l + m + group.angular) % 2 == 0 ? product : -product;
    }
  }
  return result;
}

// With Y = P_l(chi) exp(i m phi) and s = sin(theta), the polar harmonics in the orthonormal frame
// are
//   vector:  (s P', i m P / s),
//   tensor:  (W, X) = (2 chi P' + (2 m^2 / s^2 - l (l + 1)) P,  2 i m (P' + chi P / s^2)).
// The axial ones are these turned: (-second, first). All are times the root of the point's weight.
std::array<Complex, 2> polar_harmonic(int spin_weight, int l, int m, double chi, double p,
                                      double slope) {
  const double sin2 = 1 - chi * chi;
  const double casimir = l * (l + 1.0);
  if (spin_weight == 0) {
    return {p, 0};
  }
  if (spin_weight == 1) {
    const double norm = std::sqrt(casimir * sin2);
    return {sin2 * slope / norm, Complex(0, m * p / norm)};
  }
  const double norm = std::sqrt(casimir * (casimir - 2));
  return {(2 * chi * slope + (2 * m * m / sin2 - casimir) * p) / norm,
          Complex(0, 2 * m * (slope + chi * p / sin2) / norm)};
}

class Projector {
 public:
  Projector(const Collocation& c, const Sector& sector, int highest, double falloff)
      : chi_(&c.chi), sector_(&sector), highest_(highest), falloff_(falloff) {
    for (const double chi : c.chi.nodes) {
      legendre_.push_back(legendre_table(chi, sector.m, highest, 1));
    }
  }

  [[nodiscard]] AngularTest test(const Multiplet& multiplet, int l, bool axial) const {
    const double emphasis = std::pow(falloff_, -std::abs(l - sector_->l));
    AngularTest result{.distance = std::abs(l - sector_->l)};
    for (int j = 0; j < std::ssize(legendre_); ++j) {
      std::array<Complex, 2> harmonic =
          polar_harmonic(multiplet.spin_weight, l, sector_->m, chi_->nodes[j], legendre_[j][l],
                         legendre_[j][highest_ + 1 + l]);
      if (axial) {
        harmonic = {-harmonic[1], harmonic[0]};
      }
      for (std::size_t k = 0; k < 2; ++k) {
        if (multiplet.equations[k] >= 0 && harmonic[k] != 0.0) {
          result.parts.push_back({multiplet.equations[k], j,
                                  std::conj(harmonic[k]) * emphasis * std::sqrt(chi_->weights[j])});
        }
      }
    }
    return result;
  }

 private:
  const Quadrature* chi_;
  const Sector* sector_;
  int highest_;
  double falloff_;
  std::vector<std::vector<double>> legendre_;
};

/// Whether the first component is even in chi; a second component has the other parity.
bool leads_even(const Multiplet& multiplet, const std::vector<double>& evenness) {
  const auto [first, second] = multiplet.equations;
  return (first < 0 ? 0 : evenness[first]) - (second < 0 ? 0 : evenness[second]) > 0;
}

}  // namespace

void project_on_harmonics(Collocation& c, const BlackHole& hole, const Sector& sector, int width) {
  const LinearizedEquations& equations = hole.equations();
  const double falloff = std::clamp(share_of_coupling * multipole_falloff(hole.background()), 1.0,
                                    sector.for_fields ? falloff_for_fields : steepest_falloff);
  const std::vector<double> even =
      sector.split ? evenness(c, equations, sector.m) : std::vector<double>();
  const Projector projector(c, sector, sector.l + width, falloff);
  c.tests.clear();
  for (const Multiplet& multiplet : multiplets(c, equations)) {
    if (std::ranges::min(multiplet.equations) >= 0) {
      c.scale_leaders[multiplet.equations[1]] = multiplet.equations[0];
    }
    const int lowest = std::max({std::abs(sector.m), multiplet.spin_weight, sector.l - width});
    for (int l = lowest; l <= sector.l + width; ++l) {
      for (int axial = 0; axial < (multiplet.spin_weight == 0 ? 1 : 2); ++axial) {
        const bool is_even = (l + sector.m + multiplet.spin_weight + axial) % 2 == 0;
        if (!sector.split || is_even == leads_even(multiplet, even)) {
          c.tests.push_back(projector.test(multiplet, l, axial == 1));
        }
      }
    }
  }
  if (c.rows() < c.layout.size()) {
    throw std::invalid_argument("there are fewer equations than fields");
  }
}

}  // namespace carillon
