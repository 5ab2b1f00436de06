// The eigenfunction between solved points, from the same polynomial as omega.
//
// Each solve has its own map, resolution and normalisation. So all are expanded as one of them is,
// the model, and scaled so that their central multipoles have the same product with the model's.
// That scale is analytic in the parameter, as a norm would not be.
#pragma once

#include <span>

#include "discrete/layout.hpp"

namespace carillon {

class Blend {
 public:
  /// `l` is the label's.
  Blend(const Expansion& model, std::span<const Expansion* const> nodes, int l);

  /// With one weight for each node.
  [[nodiscard]] Expansion at(std::span<const double> weights) const;

 private:
  Contour ray_;
  Layout layout_;
  /// A column for each node.
  Matrix coefficients_;
};

}  // namespace carillon
