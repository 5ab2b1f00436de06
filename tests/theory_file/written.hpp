// Theory files that a test writes for itself.
#pragma once

#include <string>

#include "support/solving.hpp"

namespace carillon::testing {

/// A line element with the definition f still to give, and Schwarzschild's f.
inline const std::string static_metric =
    "-f * dt^2 + dr^2 / f + r^2 * (dtheta^2 + sin(theta)^2 * dphi^2)";
inline const std::string schwarzschild = "[definitions]\nf = '1 - 2 / r'\n";
inline const std::string kinetic = " - nabla(Phi)[a] * nabla(Phi)[a] / 2 ";

/// Saves the text as a theory file, and gives its path.
[[nodiscard]] std::string saved(const std::string& text);

/// The theory of a file that has a name, and then this text.
[[nodiscard]] Setup written(const std::string& text, const Settings& settings = {});

/// Why such a file cannot be loaded or, failing that, used with these values. Empty if it can.
[[nodiscard]] std::string refusal_of(const std::string& text, const Settings& settings = {});

}  // namespace carillon::testing
