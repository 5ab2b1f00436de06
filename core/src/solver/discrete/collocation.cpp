#include "discrete/collocation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <stdexcept>
#include <tuple>

namespace carillon {
namespace {

// Both directions are slightly oversampled, so that even one equation for one field is
// overdetermined and its residual means something.
int radial_points_for(int degrees) {
  constexpr int degrees_for_each_spare_point = 16;
  return degrees + 1 + degrees / degrees_for_each_spare_point;
}
int northern_points_for(int highest_l) { return highest_l / 2 + 2; }

// The circle in w keeps its right end, at 1 + 2 c, and its left end moves from -1.
std::vector<Complex> points_of(const RadialBasis& basis, int count, double overshoot) {
  std::vector<Complex> points = basis.points(count);
  const double half = overshoot / 2 / (1 + basis.contour().thickness);
  for (int i = 0; i < count && overshoot > 0; ++i) {
    const double angle = std::numbers::pi * (i + 0.5) / count;
    points[i] = basis.z_of(std::polar(1 + half, i % 2 == 0 ? angle : -angle) - half);
  }
  return points;
}

void group_terms(Collocation& c) {
  std::map<std::tuple<int, int, int>, TermGroup> by_key;
  for (int k = 0; k < std::ssize(c.terms); ++k) {
    const auto& [equation, field, derivative] = c.terms[k];
    if (equation < 0 || field < 0 || std::min(derivative.r, derivative.chi) < 0 ||
        std::max(derivative.r, derivative.chi) > highest_order) {
      throw std::invalid_argument(
          "a term of the equations has a negative index, or more than 7 derivatives");
    }
    if (field < std::ssize(c.series_of_field) && !c.series_of_field[field].empty()) {
      TermGroup& group = by_key[{equation, field, derivative.chi}];
      group.order = std::max(group.order, derivative.r);
      group.terms.push_back(k);
      ++group.counts.at(derivative.r);
    }
  }
  c.orders_of_field.resize(c.series_of_field.size());
  for (auto& [key, group] : by_key) {
    std::ranges::stable_sort(group.terms, {}, [&](int k) { return c.terms[k].derivative.r; });
    const auto [equation, field, angular] = key;
    if (c.equations.empty() || c.equations.back() != equation) {
      c.equations.push_back(equation);
    }
    group.equation = static_cast<int>(c.equations.size()) - 1;
    group.field = field;
    group.angular = angular;
    group.first_entry = static_cast<int>(c.entries.size());
    for (int radial = 0; radial <= group.order; ++radial) {
      const Slot slot{field, radial, angular};
      const auto index = std::ranges::find(c.slots, slot) - c.slots.begin();
      if (index == std::ssize(c.slots)) {
        c.slots.push_back(slot);
      }
      c.entries.push_back({group.equation, static_cast<int>(index)});
    }
    c.orders = std::max(c.orders, group.order + 1);
    c.orders_of_field[field] = std::max(c.orders_of_field[field], group.order + 1);
    c.groups.push_back(std::move(group));
  }
  if (c.entries.empty()) {
    throw std::invalid_argument("no equation acts on the fields of this mode");
  }
}

void tabulate_bases(Collocation& c, int m) {
  c.polynomial_packs.resize(static_cast<std::size_t>(c.orders) * c.packs() * c.degrees);
  for (int i = 0; i < c.radial_points(); ++i) {
    const std::vector<Complex> table = c.basis.polynomials(c.z[i], c.degrees, c.orders - 1);
    for (int k = 0; k < c.orders; ++k) {
      for (int n = 0; n < c.degrees; ++n) {
        c.polynomial_packs[(k * c.packs() + i / lanes) * c.degrees + n].set(
            i % lanes, table[k * c.degrees + n]);
      }
    }
  }
  const int order = std::ranges::max(c.slots, {}, &Slot::angular).angular;
  for (int j = 0; j < c.angular_points(); ++j) {
    std::vector<double> table = legendre_table(c.chi.nodes[j], m, c.layout.highest_l(), order);
    for (double& value : table) {
      value *= std::sqrt(c.chi.weights[j]);
    }
    c.legendre_tables.push_back(std::move(table));
  }
}

}  // namespace

Collocation::Collocation(Layout unknowns, const Contour& contour, int m, bool north_only,
                         const std::vector<Term>& all_terms, double overshoot)
    : layout(std::move(unknowns)),
      basis(contour),
      degrees(layout.longest_series()),
      z(points_of(basis, radial_points_for(degrees), overshoot)),
      chi(gauss_legendre(northern_points_for(layout.highest_l()), north_only)),
      terms(all_terms) {
  for (const Complex point : z) {
    heights.push_back(basis.height_at(point));
  }
  for (int s = 0; s < std::ssize(layout.series()); ++s) {
    const int field = layout.series()[s].field;
    series_of_field.resize(std::max<std::size_t>(series_of_field.size(), field + 1));
    series_of_field[field].push_back(s);
  }
  group_terms(*this);
  tabulate_bases(*this, m);
  for (int e = 0; e < std::ssize(equations); ++e) {
    scale_leaders.push_back(e);
    for (int j = 0; j < angular_points(); ++j) {
      tests.push_back({{{e, j, 1.0}}});
    }
  }
}

}  // namespace carillon
