// A capability of a BlackHole whose exterior ends at a second horizon, as in de Sitter space.
#pragma once

#include <string_view>

namespace carillon {

/// The host then solves between the two horizons, and never asks for values at infinity. Everything
/// stays a function of r. The asymptotic factors must be outgoing at this horizon: they go as
/// (radius - r)^(-i (omega - m Omega) / (2 kappa)), with its own angular velocity and surface
/// gravity, times a whole power. The hole must have a closed form.
class CosmologicalHorizon {
 public:
  static constexpr std::string_view name = "cosmological_horizon";
  static constexpr int revision = 1;
  virtual ~CosmologicalHorizon() = default;

  /// In r, like Horizon::radius.
  [[nodiscard]] virtual double outer_radius() const = 0;
};

}  // namespace carillon
