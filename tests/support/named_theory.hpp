// A plan whose theory has a description and no equations, for tests of what follows the solver.
#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "carillon/plan/plan.hpp"

namespace carillon::testing {

class NamedTheory final : public Theory {
 public:
  explicit NamedTheory(Description description) : description_(std::move(description)) {}

  [[nodiscard]] const Description& description() const override { return description_; }
  [[nodiscard]] std::unique_ptr<Model> model(const ParameterValues& /*example*/) const override {
    throw std::logic_error("this theory has no equations");
  }

 private:
  Description description_;
};

[[nodiscard]] inline Plan plan_for(Description description) {
  Plan plan;
  plan.theory = std::make_shared<NamedTheory>(std::move(description));
  return plan;
}

}  // namespace carillon::testing
