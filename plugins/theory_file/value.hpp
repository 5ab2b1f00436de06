// What a formula stands for, and the algebra of indices and of differentials.
#pragma once

#include <vector>

#include "carillon/sdk/tensor.hpp"
#include "formula.hpp"

namespace carillon::theory_file {

struct Value {
  /// The slots that have no index yet come first, and then those of `indices`.
  sdk::Tensor tensor{0};
  std::vector<Word> indices{};
  /// Whether the slots are those of differentials: one for a one-form, two for a line element.
  bool is_form = false;
  /// The most derivatives of a field that it holds; -1 if it holds no field.
  int order = -1;
  /// A power of r that it does not outgrow far away.
  double growth = 0;
  /// Where its formula starts.
  Offset at = 0;

  [[nodiscard]] static Value of(const sdk::Jet& scalar, int order = -1);
  [[nodiscard]] int open_slots() const { return tensor.rank() - static_cast<int>(indices.size()); }
  [[nodiscard]] bool is_zero() const;
  /// Throws Mistake unless it is a scalar. `role` says what needs one.
  [[nodiscard]] sdk::Jet scalar(std::string_view role) const;
};

/// Counts operations on components, and throws Mistake past the limit.
class Algebra {
 public:
  void spend(std::size_t operations, Offset at);

  Value indexed(Value value, const std::vector<Word>& indices, Offset at);
  Value sum(Value a, const Value& b);
  /// Contracts in the cheapest order that a greedy search finds.
  Value product(const std::vector<Value>& factors);
  /// With its indices turned into open slots, in the order of `slots` or else alphabetically.
  static Value closed(Value value, std::vector<Word> slots);

 private:
  Value contracted(const Value& a, const Value& b);

  std::size_t spent_ = 0;
};

}  // namespace carillon::theory_file
