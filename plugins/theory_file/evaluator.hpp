// Records a formula on the SDK's tape.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "carillon/sdk/sdk.hpp"
#include "document.hpp"
#include "value.hpp"

namespace carillon::theory_file {

/// What formulas may use besides parameters and definitions. With nothing, they are constants.
struct Scope {
  /// For a line element or a background: the coordinates and their differentials.
  std::optional<sdk::Position> position{};
  /// For the Lagrangian: curvature and `fields`, and the coordinates only on a fixed metric.
  sdk::Action* action = nullptr;
  std::map<std::string, sdk::Tensor> fields{};
};

class Evaluator {
 public:
  Evaluator(const Document& document, const sdk::Spacetime& spacetime, Algebra& algebra,
            Scope scope)
      : document_(&document),
        spacetime_(&spacetime),
        algebra_(&algebra),
        scope_(std::move(scope)) {}

  /// Throws Mistake.
  Value operator()(const Formula& formula);

 private:
  Value computed(const Formula& formula);
  Value named(const Formula& formula);
  Value indexed(const Formula& formula);
  Value coordinate(const Formula& formula);
  Value differential(const Formula& formula);
  Value curvature(const Formula& formula);
  Value power(const Formula& formula);
  Value call(const Formula& formula);
  Value tensor_call(const Formula& formula, Value argument);

  sdk::Jet radius();
  sdk::Jet cosine(Offset at);
  sdk::Jet sine(Offset at);
  /// The logarithm on the branch that stays continuous along a turned contour.
  sdk::Jet logarithm(const Value& value);
  const sdk::Position& position(Offset at) const;

  const Document* document_;
  const sdk::Spacetime* spacetime_;
  Algebra* algebra_;
  Scope scope_;
  std::map<std::string, Value> known_;
  std::optional<sdk::Jet> radius_;
  std::optional<sdk::Jet> cosine_;
  int depth_ = 0;
};

}  // namespace carillon::theory_file
