// The grid, the basis on it, and the pattern of a differential operator: all that a discrete system
// needs besides the values of its coefficients.
//
// The equations are collocated in radius and tested in angle: test h at radial point i is row
// h * radial_points + i. Values along i are held in packs, padded with zeros.
#pragma once

#include <array>
#include <vector>

#include "algebra/pack.hpp"
#include "bases/legendre.hpp"
#include "bases/radial_basis.hpp"
#include "carillon/interface/linearized_equations.hpp"
#include "discrete/layout.hpp"

namespace carillon {

/// The most derivatives along r, or along chi, that a term may have.
inline constexpr int highest_order = 7;

/// The derivative d_z^radial d_chi^angular of one field.
struct Slot {
  int field = 0;
  int radial = 0;
  int angular = 0;

  friend bool operator==(const Slot&, const Slot&) = default;
};

/// The terms of one equation that act on one field with the same number of chi derivatives. They
/// give the operator one entry for each order of d_z up to `order`, from `first_entry` on.
struct TermGroup {
  int equation = 0;
  int field = 0;
  int angular = 0;
  int order = 0;
  int first_entry = 0;
  /// Indices into the plugin's list of terms, in order of their derivatives in r, and how many
  /// there are of each order.
  std::vector<int> terms;
  std::array<int, highest_order + 1> counts{};
};

struct Entry {
  int equation = 0;
  int slot = 0;
};

/// One row for each radial point: a weighted sum of equations over the angular points.
struct AngularTest {
  struct Part {
    int equation = 0;
    int point = 0;
    Complex weight;
  };
  std::vector<Part> parts;
  /// For a harmonic, how far its multipole is from the mode's.
  int distance = 0;
};

struct Collocation {
  /// Terms on fields that the layout lacks are left out, and so are equations left with no term.
  /// With `north_only`, the grid covers chi > 0, which is enough for a layout of one parity.
  /// With an `overshoot`, in Joukowski's w, the loop passes around z = -1 too, and has no cusp.
  /// The tests are at first one for each equation and angular point, in that order.
  Collocation(Layout unknowns, const Contour& contour, int m, bool north_only,
              const std::vector<Term>& all_terms, double overshoot = 0);

  [[nodiscard]] int radial_points() const { return static_cast<int>(z.size()); }
  [[nodiscard]] int angular_points() const { return static_cast<int>(chi.nodes.size()); }
  [[nodiscard]] int packs() const { return packs_for(radial_points()); }
  [[nodiscard]] int rows() const { return static_cast<int>(tests.size()) * radial_points(); }

  /// d^k B_n / dz^k on one pack of radial points, for n = 0, 1, ...
  [[nodiscard]] const Pack* polynomials(int k, int pack) const {
    return &polynomial_packs[static_cast<std::size_t>(k * packs() + pack) * degrees];
  }
  /// d^k P_l / dchi^k at one angular point, times the root of its weight, for l = 0, 1, ...
  [[nodiscard]] const double* legendre(int k, int j) const {
    return &legendre_tables[j][static_cast<std::size_t>(k) * (layout.highest_l() + 1)];
  }

  Layout layout;
  RadialBasis basis;
  int degrees = 0;
  /// One more than the highest radial derivative, of any field and of each.
  int orders = 1;
  std::vector<int> orders_of_field;
  /// The radial points, and r - r_H at each.
  std::vector<Complex> z;
  std::vector<Complex> heights;
  Quadrature chi;

  std::vector<Term> terms;
  /// The plugin's number for each equation kept.
  std::vector<int> equations;
  /// For each equation, the one whose row scale it shares.
  std::vector<int> scale_leaders;
  std::vector<AngularTest> tests;
  std::vector<TermGroup> groups;
  std::vector<Slot> slots;
  /// In order of equation.
  std::vector<Entry> entries;
  /// For each field, its indices into layout.series().
  std::vector<std::vector<int>> series_of_field;

  std::vector<Pack> polynomial_packs;
  std::vector<std::vector<double>> legendre_tables;
};

}  // namespace carillon
