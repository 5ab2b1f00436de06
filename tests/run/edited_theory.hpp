// A theory as an author's small edit would leave it, without compiling another plugin.
#pragma once

#include <functional>
#include <memory>

#include "carillon/interface/theory.hpp"

namespace carillon::testing {

struct Edit {
  /// Changes the values that the formulas see, as a factor in the action would.
  std::function<void(ParameterValues&)> values = [](ParameterValues& /*values*/) {};
  /// The factor on a term of the linearised equations.
  std::function<double(const Term&)> term = [](const Term& /*term*/) { return 1.0; };
  /// Called for each hole that is built.
  std::function<void(const ParameterValues&)> spy = [](const ParameterValues& /*values*/) {};
};

[[nodiscard]] std::shared_ptr<const Theory> edited(std::shared_ptr<const Theory> theory, Edit edit);

}  // namespace carillon::testing
