// The record of arithmetic on jets, and automatic differentiation of it.
//
// Equal operations share a node, and constant factors ride on the jets instead of the nodes, so
// that tensor symmetries and vanishing components cost nothing. The perturbation is nilpotent, as
// in dual numbers: the product of two jets that vanish on the background is zero.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "carillon/interface/grid.hpp"
#include "carillon/sdk/jet.hpp"

namespace carillon::sdk {

enum class Operation : std::uint8_t {
  one,
  input,
  add,  ///< a + c b
  multiply,
  invert,
  sqrt,
  exp,
  log,
  sin,
  cos,
};

/// One bit each, so that a node can list the sources it depends on.
enum Source : std::uint8_t {
  height_source = 1,
  chi_source = 2,
  parameter_source = 4,
  constant_source = 8,
  function_source = 16,
  field_source = 32,
  placeholder_source = 64,
  imaginary_source = 128,
};

struct Input {
  Source source{};
  int index = 0;
  Derivative derivative{};
};

struct Node {
  Operation operation = Operation::one;
  std::uint8_t sources = 0;
  bool vanishes_on_background = false;
  int a = 0;
  int b = 0;
  /// For a function of one argument, the factor on that argument.
  double c = 0;

  [[nodiscard]] bool is_binary() const {
    return operation == Operation::add || operation == Operation::multiply;
  }
};

class Tape {
 public:
  Tape();
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;

  Jet input(const Input& input);
  Jet add(const Jet& a, const Jet& b);
  Jet multiply(const Jet& a, const Jet& b);
  Jet invert(const Jet& a);
  Jet apply(Operation function, const Jet& a);

  Jet partial(const Jet& a, Coordinate along);
  Jet unperturbed(const Jet& a);
  Jet derivative(const std::function<Jet(const Jet&)>& f, const Jet& x);

  /// The derivative of `output`, on the background, with respect to each input from `sources` on
  /// which it depends. One reverse sweep.
  std::vector<std::pair<Input, Jet>> linearize(const Jet& output, unsigned sources);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] static Input input_of(const Node& node);

 private:
  /// A jet without its tape; node -1 marks one not yet computed.
  struct Memo {
    int node = -1;
    double scale = 0;
  };
  using Memos = std::vector<Memo>;

  int intern(const Node& node);
  void grow_table();
  Jet whole(int node) { return {this, node, 1}; }

  template <class Compute>
  Jet remembered(int node, Memos& memos, const Compute& compute);
  template <class Leaf>
  Jet substitute(int node, unsigned sources, Memos& memos, const Leaf& leaf);
  template <class Leaf>
  Jet differentiate(int node, unsigned sources, Memos& memos, const Leaf& leaf);

  std::vector<Node> nodes_;
  std::vector<int> table_;
  std::array<Memos, 4> partials_;
  Memos unperturbed_;
  int placeholders_ = 0;
};

}  // namespace carillon::sdk
