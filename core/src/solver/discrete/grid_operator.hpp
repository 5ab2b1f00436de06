// A linear differential operator from spectral coefficients to values on the grid. It is applied by
// sum factorisation (the radial sum, the angular sum, then the coefficients at each point), so its
// matrix is never needed.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "discrete/collocation.hpp"

namespace carillon {

/// The coefficients of a plugin's terms, regrouped for vector instructions.
class TermValues {
 public:
  /// `values` is in the order of LinearizedEquations::coefficients. Throws if one is not finite.
  TermValues(const Collocation& collocation, std::span<const Complex> values);

  /// The terms of all the groups in turn, at one angular point and one pack of radial points.
  [[nodiscard]] const Pack* at(std::size_t site) const { return &packs_[site * count_]; }

 private:
  std::size_t count_ = 0;
  std::vector<Pack> packs_;
};

/// Turns d_r^a of (prefactor times u) into derivatives of u in z, for each field and radial point.
class RadialMixing {
 public:
  /// With no prefactors.
  explicit RadialMixing(const Collocation& collocation);

  /// Multiplies in a prefactor, given its value and its derivatives in r at radial point i.
  void apply_prefactor(int field, int i, std::span<const Complex> derivatives);

  /// The factor of d_z^k in d_r^a is entry a * orders + k.
  [[nodiscard]] const Pack* at(int field, int pack) const { return &packs_[offset(field, pack)]; }

 private:
  [[nodiscard]] std::size_t offset(int field, int pack) const {
    return static_cast<std::size_t>(field * packs_per_field_ + pack) * orders_ * orders_;
  }

  int orders_;
  int packs_per_field_;
  std::vector<Pack> packs_;
};

/// A factor for each equation and radial point, as entry equation * packs + pack.
using RowScales = std::vector<RealPack>;

/// The weight of the rows at a point z of the radial basis.
using Emphasis = std::function<double(Complex z)>;

class GridOperator {
 public:
  /// Term k is multiplied by weights[k]. Empty `scales` leave the rows as they are.
  GridOperator(std::shared_ptr<const Collocation> collocation, const TermValues& values,
               std::span<const Complex> weights, const RadialMixing& mixing,
               const RowScales& scales);

  [[nodiscard]] const Collocation& collocation() const { return *collocation_; }
  [[nodiscard]] int rows() const { return collocation_->rows(); }
  [[nodiscard]] int columns() const { return collocation_->layout.size(); }

  /// The scales that give every row a like size on smooth functions of multipoles near l,
  /// times the emphasis of its radial point.
  [[nodiscard]] RowScales balancing_scales(int l, const Emphasis& emphasis) const;

  [[nodiscard]] Vector apply(const Vector& coefficients) const;
  [[nodiscard]] Vector apply_adjoint(const Vector& values) const;
  [[nodiscard]] Matrix dense() const;

  /// The factor of d_z^k B_n in the columns of one series, as [pack][test][k].
  [[nodiscard]] std::vector<Pack> profile(const Series& series) const;

  /// The entries at one angular point and one pack of radial points.
  [[nodiscard]] const Pack* entries(int j, int pack) const {
    return &entries_[static_cast<std::size_t>(j * collocation_->packs() + pack) *
                     collocation_->entries.size()];
  }

 private:
  std::shared_ptr<const Collocation> collocation_;
  PackBuffer entries_;
};

}  // namespace carillon
