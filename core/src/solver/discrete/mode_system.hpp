// The linearised equations of one black hole as an overdetermined system A(omega) v = 0.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/solve/requests.hpp"
#include "discrete/grid_operator.hpp"

namespace carillon {

/// The fields and multipoles that a mode can excite.
struct Sector {
  /// The multipole at the centre of the basis.
  int l = 0;
  int m = 0;
  std::string family;
  /// Indices into FieldSet::fields(), those of the family first.
  std::vector<int> fields;
  /// Whether only the equatorial parity of the family's multipole l is kept.
  bool split = true;
  std::vector<int> extra_horizon_powers;
  std::vector<int> extra_infinity_powers;
  /// Whether the outer multipoles, which are small, get fewer degrees than the central ones.
  bool tapered = false;
  /// Whether the rows are weighted for the fields themselves, and not for omega.
  bool for_fields = false;
  /// If not empty, these say which low multipoles each field keeps, in place of the plugin's.
  std::vector<Field> gauge{};
  bool is_bound = false;
  /// The label's n.
  int overtone = 0;
  /// With both parities: whether all the series of the family's come first, and not in order of l.
  bool by_parity = false;
};

/// The family's fields, and all that the equations couple to them.
[[nodiscard]] Sector coupled_sector(const FieldSet& field_set, const LinearizedEquations& equations,
                                    const ModeLabel& label, const SolverOptions& options);

[[nodiscard]] Layout mode_layout(const FieldSet& field_set, const Sector& sector,
                                 Resolution resolution);

class ModeSystem {
 public:
  /// The rows are balanced at `omega`, and keep those scales. The hole must outlive the system.
  ModeSystem(const FieldSet& field_set, const BlackHole& hole, Sector sector, Resolution resolution,
             const Contour& contour, Complex omega);

  [[nodiscard]] GridOperator at(Complex omega) const;

  [[nodiscard]] const Layout& layout() const { return collocation_->layout; }
  [[nodiscard]] const Sector& sector() const { return sector_; }
  [[nodiscard]] Resolution resolution() const { return resolution_; }
  [[nodiscard]] const Contour& contour() const { return collocation_->basis.contour(); }

  /// What rounding leaves in the rows nearest a cosmological horizon; 0 if there is none.
  [[nodiscard]] double outer_rounding() const;

  /// The equations of another hole of the same model, with this system's grid, rows and weights.
  [[nodiscard]] ModeSystem on(const BlackHole& hole) const;

  /// Balances the rows again, with another weight for each radius.
  void rebalance(Complex omega, const Emphasis& emphasis);

 private:
  const BlackHole* hole_;
  Sector sector_;
  Resolution resolution_;
  std::shared_ptr<const Collocation> collocation_;
  TermValues values_;
  RadialMixing chain_rule_;
  RowScales scales_;
};

/// Adds power log(base), and its derivatives, where d base / dr = 1.
void add_logarithm(Complex power, Complex base, std::span<Complex> derivatives);

/// log(A_field) and its derivatives in r, with the sector's extra powers.
void log_prefactor(const BlackHole& hole, const Sector& sector, int field, Complex omega,
                   Complex height, std::span<Complex> derivatives);

/// Replaces log f and its derivatives by f and its derivatives.
void exponentiate(std::span<Complex> derivatives);

}  // namespace carillon
