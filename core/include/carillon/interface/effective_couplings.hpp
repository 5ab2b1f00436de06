// A capability of a Theory that holds only to first order in some of its couplings.
#pragma once

#include <cstddef>
#include <string_view>

namespace carillon {

/// The equations of an effective theory have higher derivatives, and so extra solutions that are
/// not physical. The host therefore never solves them at a finite value of such a coupling. It
/// gives the result at the origin plus the first derivative times the coupling, and says so.
class EffectiveCouplings {
 public:
  static constexpr std::string_view name = "effective_couplings";
  static constexpr int revision = 1;
  virtual ~EffectiveCouplings() = default;

  /// `parameter` counts Description::parameters. It must be real, and not the first such.
  [[nodiscard]] virtual bool is_effective(std::size_t parameter) const = 0;
};

}  // namespace carillon
