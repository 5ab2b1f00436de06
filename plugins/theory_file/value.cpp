#include "value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "limits.hpp"

namespace carillon::theory_file {
namespace {

using sdk::Index;
using sdk::Indexed;
using sdk::Jet;
using sdk::Tensor;

/// Gives the SDK's label for each name of an index, and the way back.
class Labels {
 public:
  std::vector<Index> of(const std::vector<Word>& indices, int open_slots = 0) {
    std::vector<Index> labels;
    labels.reserve(open_slots + indices.size());
    for (int slot = 0; slot < open_slots; ++slot) {
      labels.push_back({-1 - slot});
    }
    for (const Word& index : indices) {
      const auto known = std::ranges::find(words_, index.text, &Word::text) - words_.begin();
      if (known == std::ssize(words_)) {
        words_.push_back(index);
      }
      labels.push_back({static_cast<int>(known)});
    }
    return labels;
  }

  void store(const Indexed& result, Value& value) const {
    value.tensor = result.tensor();
    value.indices.clear();
    for (const Index label : result.labels()) {
      value.indices.push_back(words_.at(label.label));
    }
  }

 private:
  std::vector<Word> words_;
};

std::size_t components_for(std::size_t rank) { return std::size_t{1} << (2 * rank); }

bool has_index(const Value& value, const Word& index) {
  return std::ranges::count(value.indices, index.text, &Word::text) > 0;
}

std::size_t shared_indices(const Value& a, const Value& b) {
  return std::ranges::count_if(a.indices, [&](const Word& index) { return has_index(b, index); });
}

void require_at_most_twice(const std::vector<Word>& indices) {
  std::map<std::string, int> uses;
  for (const Word& index : indices) {
    if (++uses[index.text] > 2) {
      throw Mistake(index.at, fmt::format("the index {} is used three times in one term; a sum "
                                          "takes two, so give the next pair another letter",
                                          index.text));
    }
  }
}

std::string slots_of(int count) {
  return fmt::format("{} {}", count, count == 1 ? "index" : "indices");
}

std::string kind_of(const Value& value) {
  if (value.is_form) {
    return value.tensor.rank() == 1 ? "a term with one differential"
                                    : "a term with two differentials";
  }
  return value.open_slots() > 0 ? "a tensor that lacks its " + slots_of(value.open_slots())
                                : "a term with no differential or open index";
}

Value form_product(Value a, const Value& b) {
  if (a.tensor.rank() + b.tensor.rank() > 2) {
    throw Mistake(b.at,
                  "this term has more than two differentials; a line element has two in each");
  }
  Tensor square(2);
  for (const sdk::Coordinate i : sdk::all_coordinates) {
    for (const sdk::Coordinate j : sdk::all_coordinates) {
      square.set_symmetric(i, j, (a.tensor(i) * b.tensor(j) + a.tensor(j) * b.tensor(i)) / 2);
    }
  }
  a.tensor = square;
  return a;
}

}  // namespace

Value Value::of(const Jet& scalar, int order) {
  Value value{.order = order};
  value.tensor.components().front() = scalar;
  return value;
}

bool Value::is_zero() const { return std::ranges::all_of(tensor.components(), &Jet::is_zero); }

Jet Value::scalar(std::string_view role) const {
  if (!indices.empty()) {
    throw Mistake(indices.front().at,
                  fmt::format("the index {0} is free, but {1} must be a scalar; use {0} twice in "
                              "the term, as in X[{0}] * X[{0}]",
                              indices.front().text, role));
  }
  if (tensor.rank() > 0) {
    throw Mistake(at, fmt::format("{} must be a scalar, and this is {}", role, kind_of(*this)));
  }
  return tensor.components().front();
}

void Algebra::spend(std::size_t operations, Offset at) {
  spent_ += operations;
  if (spent_ > limits::operations) {
    throw Mistake(at, fmt::format("the formulas take more than the limit of {} operations on "
                                  "components; put what repeats in [definitions]",
                                  limits::operations));
  }
}

Value Algebra::indexed(Value value, const std::vector<Word>& indices, Offset at) {
  if (value.is_form || value.open_slots() == 0) {
    throw Mistake(at, "this takes no index; a gradient is nabla(X)[a], and a group goes in ( )");
  }
  if (value.open_slots() != std::ssize(indices)) {
    throw Mistake(at, fmt::format("this tensor takes {}, parted by commas, and is given {}. Each "
                                  "nabla adds one, in front",
                                  slots_of(value.open_slots()), indices.size()));
  }
  std::vector<Word> all = indices;
  all.insert(all.end(), value.indices.begin(), value.indices.end());
  require_at_most_twice(all);
  spend(value.tensor.components().size(), at);
  Labels labels;
  labels.store(Indexed(value.tensor, labels.of(all)), value);
  return value;
}

Value Algebra::sum(Value a, const Value& b) {
  if (a.is_form != b.is_form || a.open_slots() != b.open_slots()) {
    throw Mistake(b.at,
                  fmt::format("this is {}, and is added to {}; check the brackets and the factors",
                              kind_of(b), kind_of(a)));
  }
  for (const auto& [one, other] : {std::pair<const Value*, const Value*>{&b, &a}, {&a, &b}}) {
    for (const Word& index : one->indices) {
      if (!has_index(*other, index)) {
        throw Mistake(index.at,
                      fmt::format("the index {0} is free in this term but not in the others of its "
                                  "sum; use {0} twice in the term, or once in each",
                                  index.text));
      }
    }
  }
  spend(a.tensor.components().size(), b.at);
  Labels labels;
  const std::vector<Index> order = labels.of(a.indices, a.open_slots());
  if (!b.is_zero()) {
    a.growth = a.is_zero() ? b.growth : std::max(a.growth, b.growth);
  }
  a.tensor = a.tensor + Indexed(b.tensor, labels.of(b.indices, b.open_slots())).ordered(order);
  a.order = std::max(a.order, b.order);
  return a;
}

Value Algebra::contracted(const Value& a, const Value& b) {
  const std::size_t distinct = a.indices.size() + b.indices.size() - shared_indices(a, b);
  if (distinct > limits::indices) {
    throw Mistake(b.at, fmt::format("this product has {} different indices at one step, and the "
                                    "limit is {}; contract some of them first",
                                    distinct, limits::indices));
  }
  spend(components_for(distinct), b.at);
  Labels labels;
  const Indexed first(a.tensor, labels.of(a.indices));
  Value result = a;
  labels.store(first * Indexed(b.tensor, labels.of(b.indices)), result);
  return result;
}

Value Algebra::product(const std::vector<Value>& factors) {
  Value scale = Value::of(1);
  std::vector<Value> tensors;
  std::vector<Word> indices;
  for (const Value& factor : factors) {
    scale.order = std::max(scale.order, factor.order);
    scale.growth += factor.growth;
    indices.insert(indices.end(), factor.indices.begin(), factor.indices.end());
    if (factor.tensor.rank() == 0) {
      scale.tensor = scale.tensor * factor.tensor.components().front();
    } else if (tensors.empty() || (factor.open_slots() == 0 && tensors.front().open_slots() == 0)) {
      tensors.push_back(factor);
    } else if (factor.is_form) {
      tensors.front() = form_product(tensors.front(), factor);
    } else {
      throw Mistake(factor.open_slots() > 0 ? factor.at : tensors.front().at,
                    "a product of tensors needs indices on each, as in F[a,b] * F[a,b]");
    }
    if (tensors.size() > limits::factors) {
      throw Mistake(factor.at,
                    fmt::format("a term has at most {} tensors; close those that are summed in ( )",
                                limits::factors));
    }
  }
  require_at_most_twice(indices);

  while (tensors.size() > 1) {
    const auto cost = [&](std::pair<std::size_t, std::size_t> pair) {
      const std::size_t shared = shared_indices(tensors[pair.first], tensors[pair.second]);
      const std::size_t all =
          tensors[pair.first].indices.size() + tensors[pair.second].indices.size();
      return std::pair(all - 2 * shared, all - shared);
    };
    std::pair<std::size_t, std::size_t> best{0, 1};
    for (std::size_t j = 1; j < tensors.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        best = cost({i, j}) < cost(best) ? std::pair(i, j) : best;
      }
    }
    tensors[best.first] = contracted(tensors[best.first], tensors[best.second]);
    tensors.erase(tensors.begin() + static_cast<std::ptrdiff_t>(best.second));
  }
  Value result = tensors.empty() ? Value::of(1) : tensors.front();
  spend(result.tensor.components().size() + factors.size(), factors.front().at);
  result.tensor = scale.tensor.components().front() * result.tensor;
  result.order = scale.order;
  result.growth = scale.growth;
  return result;
}

Value Algebra::closed(Value value, std::vector<Word> slots) {
  if (slots.empty()) {
    slots = value.indices;
    std::ranges::sort(slots, {}, &Word::text);
  }
  if (slots.empty()) {
    return value;
  }
  if (value.open_slots() > 0) {
    throw Mistake(
        value.at,
        fmt::format("this is {}; give it all its indices, or the definition none", kind_of(value)));
  }
  Labels labels;
  const std::vector<Index> own = labels.of(value.indices);
  const std::vector<Index> order = labels.of(slots);
  if (!std::ranges::is_permutation(own, order)) {
    throw Mistake(slots.front().at,
                  "the indices of the key must be the free indices of its formula, each once");
  }
  value.tensor = Indexed(value.tensor, own).ordered(order);
  value.indices.clear();
  return value;
}

}  // namespace carillon::theory_file
