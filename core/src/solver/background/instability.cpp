#include "background/instability.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "background/pencil.hpp"
#include "carillon/interface/cosmological_horizon.hpp"
#include "discrete/grid_operator.hpp"

namespace carillon {
namespace {

/// The first gives tau to some percent. The second is for a tau within this of 1.
constexpr std::array<Resolution, 2> resolutions{{{12, 6}, {24, 12}}};
constexpr double doubtful = 0.15;
constexpr const char* verdict = "this hole is unstable";
/// V / K below this is rounding.
constexpr double rounding = 1e-10;

/// The term with d_r^2, if the field is neutral and has one equation to itself.
std::optional<std::size_t> leading_term(const std::vector<Term>& terms, int field) {
  const auto leading = std::ranges::find_if(terms, [&](const Term& term) {
    return term.field == field && term.derivative == Derivative{.r = 2};
  });
  const auto is_apart = [&](const Term& term) {
    return (term.field == field) == (term.equation == leading->equation) &&
           (term.field != field || term.derivative != Derivative{.t = 1});
  };
  return leading != terms.end() && std::ranges::all_of(terms, is_apart)
             ? std::optional(leading - terms.begin())
             : std::nullopt;
}

/// Whether V anywhere has the sign that lets a field grow.
bool is_tachyonic(const Hole& hole, std::size_t leading) {
  const LinearizedEquations& equations = hole.black_hole->equations();
  const std::vector<Term>& terms = equations.terms();
  const auto bare = std::ranges::find_if(terms, [&](const Term& term) {
    return term.field == terms[leading].field && term.derivative.order() == 0;
  });
  if (bare == terms.end()) {
    return false;
  }
  const RadialBasis basis(hole.contour());
  std::vector<Complex> heights;
  for (const double z : {0.98, 0.8, 0.5, 0.0, -0.5}) {
    heights.push_back(basis.height_at(z));
  }
  constexpr std::array latitudes{0.05, 0.6, 0.99, -0.99};
  const Grid grid{heights, latitudes};
  std::vector<Complex> values(terms.size() * grid.size());
  equations.coefficients(grid, values);
  for (std::size_t p = 0; p < grid.size(); ++p) {
    // K's coefficient vanishes on the horizon as the height does, whose phase is taken out.
    const Complex ratio = values[(bare - terms.begin()) * grid.size() + p] /
                          values[leading * grid.size() + p] * heights[p / latitudes.size()];
    if (ratio.real() > rounding) {
      return true;
    }
  }
  return false;
}

std::optional<PencilRoot> threshold(const Hole& hole, int field, Resolution resolution) {
  const LinearizedEquations& equations = hole.black_hole->equations();
  const bool symmetric = hole.model->field_set().has_equatorial_parity();
  Layout layout;
  for (int l = 0; l <= (hole.is_spherical() ? 0 : resolution.angular_width);
       l += symmetric ? 2 : 1) {
    layout.add(field, l, resolution.radial_degree + 1);
  }
  const auto c = std::make_shared<const Collocation>(layout, thinned(hole.contour()), 0, symmetric,
                                                     equations.terms());
  std::vector<Complex> coefficients(c->terms.size() * c->heights.size() * c->chi.nodes.size());
  equations.coefficients({c->heights, c->chi.nodes}, coefficients);
  const TermValues values(*c, coefficients);

  RadialMixing mixing(*c);
  std::vector<Complex> falling(c->orders);
  for (int i = 0; i < c->radial_points(); ++i) {
    const Complex inverse = 1.0 / (hole.horizon().radius + c->heights[i]);
    for (int k = 0; k < c->orders; ++k) {
      falling[k] = k == 0 ? inverse : -static_cast<double>(k) * inverse * falling[k - 1];
    }
    mixing.apply_prefactor(field, i, falling);
  }
  const auto part = [&](bool bare, const RowScales& scales) {
    std::vector<Complex> weights;
    for (const Term& term : c->terms) {
      const Derivative& d = term.derivative;
      weights.emplace_back(d.t + d.phi == 0 && (d.order() == 0) == bare ? 1 : 0);
    }
    return GridOperator(c, values, weights, mixing, scales);
  };
  const RowScales scales =
      part(false, {}).balancing_scales(0, [](Complex z) { return std::abs(1.0 + z); });
  return least_positive_root(part(false, scales).dense(), part(true, scales).dense());
}

bool grows(const Hole& hole, int field) {
  std::optional<PencilRoot> root = threshold(hole, field, resolutions[0]);
  if (root && std::abs(root->tau - 1) < doubtful) {
    root = threshold(hole, field, resolutions[1]);
  }
  return root && root->tau < 1;
}

}  // namespace

std::string instability_of(const Hole& hole) {
  // Between two horizons a field need not fall off, and K has a solution of its own.
  if (hole.black_hole->find<CosmologicalHorizon>() != nullptr) {
    return {};
  }
  const std::vector<Field>& fields = hole.model->field_set().fields();
  for (int field = 0; field < std::ssize(fields); ++field) {
    const auto leading = leading_term(hole.black_hole->equations().terms(), field);
    if (leading && fields[field].lowest_multipole == 0 && is_tachyonic(hole, *leading) &&
        grows(hole, field)) {
      return fmt::format(
          "{}: the field {} grows on it, in a mode with m = 0 that `carillon "
          "spectrum` finds on the imaginary axis",
          verdict, fields[field].name);
    }
  }
  return {};
}

std::string instability_between(const std::string& left, const std::string& right) {
  const std::size_t start = left.find(verdict);
  if ((start == std::string::npos) != (right.find(verdict) == std::string::npos)) {
    return "this hole may be unstable, as that of a solved row beside it is";
  }
  return start == std::string::npos ? "" : left.substr(start, left.find(';', start) - start);
}

}  // namespace carillon
