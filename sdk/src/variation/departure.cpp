#include "variation/departure.hpp"

#include <algorithm>
#include <map>

namespace carillon::sdk {
namespace {

class Departures {
 public:
  explicit Departures(const VariedTheory& theory)
      : theory_(&theory), tape_(&theory.recording->tape) {}

  /// A polynomial stays as it is.
  Jet of(const Jet& equation) {
    const std::vector<int> under = tape_->nodes_under(equation, variable_source);
    if (std::ranges::all_of(under, [&](int k) {
          const Node& node = tape_->nodes()[k];
          return node.is_binary() || node.operation == Operation::input;
        })) {
      return equation;
    }
    for (const int k : under) {
      if (!departures_.contains(k)) {
        const Jet own = computed(k);
        departures_[k] = own;
      }
    }
    return equation.scale() * departure(equation.node());
  }

 private:
  [[nodiscard]] Jet whole(int node) const { return {tape_, node, 1}; }

  [[nodiscard]] Jet departure(int node) const {
    const auto found = departures_.find(node);
    return found == departures_.end() ? Jet() : found->second;
  }

  Jet vacuum(int node) {
    return tape_->replace_variables(whole(node), vacua_, [&](int variable) {
      const Component& component = theory_->jets->component_of(variable);
      return component.kind == Kind::scalar && component.order() == 0
                 ? theory_->members[component.field - 1].background.components().front()
                 : Jet();
    });
  }

  Jet computed(int k) {
    const Node node = tape_->nodes()[k];
    if (node.operation == Operation::input) {
      return whole(k) - vacuum(k);
    }
    if (node.is_binary()) {
      return node.operation == Operation::add
                 ? departure(node.a) + node.c * departure(node.b)
                 : departure(node.a) * whole(node.b) + vacuum(node.a) * departure(node.b);
    }
    const Jet i = tape_->input({imaginary_source});
    const Jet change = node.c * departure(node.a);
    const Jet start = node.c * vacuum(node.a);
    const Jet middle = start + change / 2;
    switch (node.operation) {
      case Operation::invert:
        return -change * whole(k) * vacuum(k);
      case Operation::sqrt:
        return change / (whole(k) + vacuum(k));
      case Operation::exp:
        return -2 * i * exp(middle) * sin(i * change / 2);
      case Operation::log:
        return -2 * i * atan(i * change / (2 * middle));
      case Operation::sin:
        return 2 * cos(middle) * sin(change / 2);
      case Operation::cos:
        return -2 * sin(middle) * sin(change / 2);
      default:
        return whole(k) - vacuum(k);
    }
  }

  const VariedTheory* theory_;
  Tape* tape_;
  Tape::Memos vacua_;
  std::map<int, Jet> departures_;
};

}  // namespace

void subtract_vacuum(VariedTheory& theory) {
  Departures departures(theory);
  for (Jet& component : theory.equations.metric.components()) {
    component = departures.of(component);
  }
}

}  // namespace carillon::sdk
