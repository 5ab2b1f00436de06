// The equations of the stationary hole at one resolution, as rows of a least-squares problem.
#pragma once

#include <memory>
#include <optional>

#include "background/background.hpp"
#include "discrete/grid_operator.hpp"

namespace carillon {

/// A hole's factor couples each multipole to so many on either side. The rest costs a few
/// iterations.
inline constexpr int coupled_multipoles = 2;

[[nodiscard]] Layout background_layout(const BackgroundEquations& equations, Resolution resolution);

class BackgroundSystem {
 public:
  BackgroundSystem(const BackgroundEquations& equations, Resolution resolution,
                   const Contour& contour);

  struct Linearized {
    GridOperator op;
    /// The columns of the constants.
    Matrix border;
    Vector residual;
  };

  /// The first call fixes the row scales. Empty if the equations are not finite there.
  [[nodiscard]] std::optional<Linearized> linearize(const ParameterValues& values,
                                                    const Background& background);

  /// Only after linearize(). It need not be finite.
  [[nodiscard]] Vector residual(const ParameterValues& values, const Background& background) const;

  [[nodiscard]] const Collocation& collocation() const { return *collocation_; }

 private:
  [[nodiscard]] Vector rows_of(std::span<const Complex> residuals) const;
  /// Adds one equation's values on the grid to a column, scaled as the operator's rows are.
  void add_rows(int equation, const Complex* values, Complex* column) const;

  const BackgroundEquations* equations_;
  std::shared_ptr<const Collocation> collocation_;
  RadialMixing chain_rule_;
  RowScales scales_;
};

}  // namespace carillon
