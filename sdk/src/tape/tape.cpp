#include "tape/tape.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>

namespace carillon::sdk {
namespace {

constexpr int empty_slot = -1;
constexpr int orders_per_coordinate = 16;

thread_local Tape* tape_in_use = nullptr;

int pack(const Derivative& d) {
  constexpr int n = orders_per_coordinate;
  if (d.order() >= n) {
    throw std::invalid_argument("a field is differentiated more than 15 times");
  }
  return ((d.t * n + d.r) * n + d.chi) * n + d.phi;
}

Derivative unpack(int packed) {
  constexpr int n = orders_per_coordinate;
  return {packed / (n * n * n), packed / (n * n) % n, packed / n % n, packed % n};
}

Derivative raised(Derivative d, Coordinate along) {
  ++*std::array{&d.t, &d.r, &d.chi, &d.phi}[static_cast<std::size_t>(along)];
  return d;
}

std::size_t hash(const Node& node) {
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15U;
  std::uint64_t h = (static_cast<std::uint64_t>(node.a) << 32U) | static_cast<unsigned>(node.b);
  h = (h * odd) ^ std::bit_cast<std::uint64_t>(node.c) ^ static_cast<unsigned>(node.operation);
  h = (h ^ (h >> 32U)) * odd;
  return h >> 32U;
}

/// The node's operation on other arguments.
Jet rebuild(const Node& node, const Jet& a, const Jet& b) {
  switch (node.operation) {
    case Operation::add:
      return a + node.c * b;
    case Operation::multiply:
      return a * b;
    case Operation::invert:
      return 1 / a;
    case Operation::sqrt:
      return sdk::sqrt(node.c * a);
    case Operation::exp:
      return sdk::exp(node.c * a);
    case Operation::log:
      return sdk::log(node.c * a);
    case Operation::sin:
      return sdk::sin(node.c * a);
    case Operation::atan:
      return sdk::atan(node.c * a);
    default:
      return sdk::cos(node.c * a);
  }
}

/// The derivative of a function of one argument, given the argument and the function's value.
Jet slope(const Node& node, const Jet& a, const Jet& value) {
  switch (node.operation) {
    case Operation::invert:
      return -(value * value);
    case Operation::sqrt:
      return node.c / 2 / value;
    case Operation::exp:
      return node.c * value;
    case Operation::log:
      return 1 / a;
    case Operation::sin:
      return node.c * sdk::cos(node.c * a);
    case Operation::atan:
      return node.c / (1 + node.c * node.c * a * a);
    default:
      return -node.c * sdk::sin(node.c * a);
  }
}

}  // namespace

double sum_of_scales(double a, double b) {
  constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
  return std::abs(a + b) < rounding * std::abs(a) ? 0 : a + b;
}

Tape::InUse::InUse(Tape& tape) : outer_(std::exchange(tape_in_use, &tape)) {}
Tape::InUse::~InUse() { tape_in_use = outer_; }
Tape* Tape::in_use() { return tape_in_use; }

Tape::Tape() : nodes_(1), table_(1U << 14U, empty_slot) {}

void Tape::grow_table() {
  table_.assign(table_.size() * 4, empty_slot);
  for (std::size_t k = 1; k < nodes_.size(); ++k) {
    std::size_t slot = hash(nodes_[k]) & (table_.size() - 1);
    while (table_[slot] != empty_slot) {
      slot = (slot + 1) & (table_.size() - 1);
    }
    table_[slot] = static_cast<int>(k);
  }
}

int Tape::intern(const Node& node) {
  if (2 * nodes_.size() > table_.size()) {
    grow_table();
  }
  std::size_t slot = hash(node) & (table_.size() - 1);
  for (; table_[slot] != empty_slot; slot = (slot + 1) & (table_.size() - 1)) {
    const Node& known = nodes_[table_[slot]];
    if (known.operation == node.operation && known.a == node.a && known.b == node.b &&
        known.c == node.c) {
      return table_[slot];
    }
  }
  if (nodes_.size() >= most_nodes) {
    throw std::length_error("the equations take more than 20 million operations; simplify them");
  }
  nodes_.push_back(node);
  return table_[slot] = static_cast<int>(nodes_.size()) - 1;
}

Jet Tape::input(const Input& input) {
  return whole(intern({Operation::input, input.source, input.source == field_source, input.index,
                       pack(input.derivative), static_cast<double>(input.source)}));
}

Input Tape::input_of(const Node& node) {
  return {static_cast<Source>(node.sources), node.a, unpack(node.b)};
}

Jet Tape::add(const Jet& a, const Jet& b) {
  if (a.is_zero() || b.is_zero()) {
    return a.is_zero() ? b : a;
  }
  if (a.node() == b.node()) {
    return {this, a.node(), sum_of_scales(a.scale(), b.scale())};
  }
  const auto [early, late] = a.node() < b.node() ? std::pair{a, b} : std::pair{b, a};
  const Node x = nodes_[early.node()];
  const Node y = nodes_[late.node()];
  // (u + c v) - u is c v exactly, which keeps r - r_H accurate at the horizon.
  if (y.operation == Operation::add) {
    if (y.a == early.node() && late.scale() == -early.scale()) {
      return {this, y.b, late.scale() * y.c};
    }
    if (y.b == early.node() && late.scale() * y.c == -early.scale()) {
      return {this, y.a, late.scale()};
    }
  }
  const Node sum{Operation::add,
                 static_cast<std::uint16_t>(x.sources | y.sources),
                 x.vanishes_on_background && y.vanishes_on_background,
                 early.node(),
                 late.node(),
                 late.scale() / early.scale()};
  return {this, intern(sum), early.scale()};
}

Jet Tape::multiply(const Jet& a, const Jet& b) {
  const double scale = a.scale() * b.scale();
  if (scale == 0 || a.node() == 0 || b.node() == 0) {
    return {this, a.node() + b.node(), scale};
  }
  const Node& x = nodes_[a.node()];
  const Node& y = nodes_[b.node()];
  if (x.vanishes_on_background && y.vanishes_on_background) {
    return {};
  }
  const Node product{Operation::multiply, static_cast<std::uint16_t>(x.sources | y.sources),
                     x.vanishes_on_background || y.vanishes_on_background,
                     std::min(a.node(), b.node()), std::max(a.node(), b.node())};
  return {this, intern(product), scale};
}

Jet Tape::invert(const Jet& a) {
  const Node x = nodes_[a.node()];
  if (a.is_zero() || x.vanishes_on_background) {
    throw std::domain_error("the theory divides by something that is zero on the background");
  }
  if (a.node() == 0) {
    return 1 / a.scale();
  }
  return {this, intern({Operation::invert, x.sources, false, a.node(), 0, 1}), 1 / a.scale()};
}

Jet Tape::apply(Operation function, const Jet& a) {
  return whole(intern({function, nodes_[a.node()].sources, false, a.node(), 0, a.scale()}));
}

// Works up from the operands with a stack of its own, since a long sum is a deep chain of nodes.
// `trivial` gives the result for a node whose operands need no visit.
template <class Trivial, class Compute>
Jet Tape::remembered(int top, Memos& memos, const Trivial& trivial, const Compute& compute) {
  const auto known = [&](int node) -> std::optional<Jet> {
    if (node < std::ssize(memos) && memos[node].node >= 0) {
      return Jet(this, memos[node].node, memos[node].scale);
    }
    return trivial(node);
  };
  if (const std::optional<Jet> result = known(top)) {
    return *result;
  }
  for (std::vector<int> pending{top}; !pending.empty();) {
    const int node = pending.back();
    const Node n = nodes_[node];
    const std::optional<Jet> a = n.operation == Operation::input ? Jet() : known(n.a);
    const std::optional<Jet> b = n.is_binary() ? known(n.b) : Jet();
    if (!a || !b) {
      pending.push_back(a ? n.b : n.a);
      continue;
    }
    const Jet result = compute(node, n, *a, *b);
    if (node >= std::ssize(memos)) {
      memos.resize(nodes_.size());
    }
    memos[node] = {result.node(), result.scale()};
    pending.pop_back();
  }
  return {this, memos[top].node, memos[top].scale};
}

template <class Leaf>
Jet Tape::substitute(int node, unsigned sources, Memos& memos, const Leaf& leaf) {
  const auto trivial = [&](int k) -> std::optional<Jet> {
    if ((nodes_[k].sources & sources) == 0) {
      return whole(k);
    }
    if (sources == field_source && nodes_[k].vanishes_on_background) {
      return Jet();
    }
    return std::nullopt;
  };
  return remembered(node, memos, trivial, [&](int, const Node& n, const Jet& a, const Jet& b) {
    return n.operation == Operation::input ? leaf(input_of(n)) : rebuild(n, a, b);
  });
}

template <class Leaf>
Jet Tape::differentiate(int node, unsigned sources, Memos& memos, const Leaf& leaf) {
  const auto trivial = [&](int k) {
    return (nodes_[k].sources & sources) == 0 ? std::optional(Jet()) : std::nullopt;
  };
  const auto compute = [&](int k, const Node& n, const Jet& da, const Jet& db) -> Jet {
    if (n.operation == Operation::input) {
      return leaf(input_of(n));
    }
    if (!n.is_binary()) {
      return da.is_zero() ? da : slope(n, whole(n.a), whole(k)) * da;
    }
    if (n.operation == Operation::add) {
      return da + n.c * db;
    }
    const Jet first = da * whole(n.b);
    return first + whole(n.a) * db;
  };
  return remembered(node, memos, trivial, compute);
}

Jet Tape::partial(const Jet& a, Coordinate along) {
  unsigned sources = field_source | variable_source;
  if (along == Coordinate::r || along == Coordinate::chi) {
    sources |= function_source | (along == Coordinate::r ? height_source : chi_source);
  }
  const auto leaf = [&](const Input& in) -> Jet {
    if (in.source == height_source || in.source == chi_source) {
      return 1;
    }
    if (in.source == variable_source) {
      return variable_slope_(in.index, along);
    }
    return input({in.source, in.index, raised(in.derivative, along)});
  };
  Memos& memos = partials_[static_cast<std::size_t>(along)];
  return a.scale() * differentiate(a.node(), sources, memos, leaf);
}

Jet Tape::replace_variables(const Jet& a, Memos& memos,
                            const std::function<Jet(int)>& replacement) {
  const auto leaf = [&](const Input& in) { return replacement(in.index); };
  return a.scale() * substitute(a.node(), variable_source, memos, leaf);
}

std::vector<int> Tape::nodes_under(const Jet& a, unsigned sources) const {
  std::vector<int> found;
  std::vector<bool> wanted(a.node() + 1);
  wanted.back() = true;
  for (int k = a.node(); k > 0; --k) {
    if (!wanted[k] || (nodes_[k].sources & sources) == 0) {
      continue;
    }
    found.push_back(k);
    if (const Node& n = nodes_[k]; n.operation != Operation::input) {
      wanted[n.a] = true;
      wanted[n.is_binary() ? n.b : n.a] = true;
    }
  }
  std::ranges::reverse(found);
  return found;
}

Jet Tape::unperturbed(const Jet& a) {
  const auto leaf = [](const Input&) { return Jet(); };
  return a.scale() * substitute(a.node(), field_source, unperturbed_, leaf);
}

Jet Tape::derivative(const std::function<Jet(const Jet&)>& f, const Jet& x) {
  const int index = placeholders_++;
  const Jet value = f(input({placeholder_source, index}));
  Memos slopes;
  const Jet result = differentiate(value.node(), placeholder_source, slopes,
                                   [&](const Input& in) { return Jet(in.index == index ? 1 : 0); });
  Memos values;
  return value.scale() * result.scale() *
         substitute(result.node(), placeholder_source, values,
                    [&](const Input& in) { return in.index == index ? x : input(in); });
}

std::vector<std::pair<Input, Jet>> Tape::linearize(const Jet& output, unsigned sources) {
  const Jet top = (sources & field_source) != 0 ? output : unperturbed(output);
  std::vector<Jet> adjoints(top.node() + 1);
  adjoints.back() = top.scale();
  const auto depends = [&](int node) { return (nodes_[node].sources & sources) != 0; };
  const auto value = [&](int node) { return unperturbed(whole(node)); };

  std::vector<std::pair<Input, Jet>> result;
  for (int k = top.node(); k > 0; --k) {
    const Jet adjoint = adjoints[k];
    if (adjoint.is_zero() || !depends(k)) {
      continue;
    }
    const Node n = nodes_[k];
    if (n.operation == Operation::input) {
      result.emplace_back(input_of(n), adjoint);
    } else if (n.is_binary()) {
      const bool is_sum = n.operation == Operation::add;
      if (depends(n.a)) {
        adjoints[n.a] += adjoint * (is_sum ? 1 : value(n.b));
      }
      if (depends(n.b)) {
        adjoints[n.b] += adjoint * (is_sum ? n.c : value(n.a));
      }
    } else {
      adjoints[n.a] += adjoint * slope(n, value(n.a), value(k));
    }
  }
  return result;
}

}  // namespace carillon::sdk
