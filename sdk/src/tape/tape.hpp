// The record of arithmetic on jets, and automatic differentiation of it.
//
// Equal operations share a node, and constant factors ride on the jets instead of the nodes, so
// that tensor symmetries and vanishing components cost nothing. The perturbation is nilpotent, as
// in dual numbers: the product of two jets that vanish on the background is zero. The variables of
// an action are a level of their own, with no such rule, and give way to fields once it is varied.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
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
  atan,
};

/// One bit each, so that a node can list the sources it depends on.
enum Source : std::uint16_t {
  height_source = 1,
  chi_source = 2,
  parameter_source = 4,
  constant_source = 8,
  function_source = 16,
  field_source = 32,
  placeholder_source = 64,
  imaginary_source = 128,
  /// The radius of a horizon that is found numerically.
  horizon_source = 256,
  /// A component of a tensor of an action, in an orthonormal frame.
  variable_source = 512,
};

struct Input {
  Source source{};
  int index = 0;
  Derivative derivative{};
};

struct Node {
  Operation operation = Operation::one;
  std::uint16_t sources = 0;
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
  /// While it lives, `tape` is the one that this thread records on.
  class InUse {
   public:
    explicit InUse(Tape& tape);
    InUse(const InUse&) = delete;
    InUse& operator=(const InUse&) = delete;
    ~InUse();

   private:
    Tape* outer_;
  };
  /// Null if there is none.
  [[nodiscard]] static Tape* in_use();

  /// A jet without its tape; node -1 marks one not yet computed.
  struct Memo {
    int node = -1;
    double scale = 0;
  };
  using Memos = std::vector<Memo>;

  /// About a gigabyte of memory.
  static constexpr std::size_t most_nodes = 20'000'000;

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

  /// `a` with each variable replaced. Calls that share `memos` must share `replacement`.
  Jet replace_variables(const Jet& a, Memos& memos, const std::function<Jet(int)>& replacement);
  /// Says what partial() makes of a variable.
  void differentiate_variables_by(std::function<Jet(int, Coordinate)> slope) {
    variable_slope_ = std::move(slope);
  }

  /// The derivative of `output`, on the background, with respect to each input from `sources` on
  /// which it depends. One reverse sweep.
  std::vector<std::pair<Input, Jet>> linearize(const Jet& output, unsigned sources);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] unsigned sources_of(const Jet& a) const { return nodes_[a.node()].sources; }
  /// The nodes under `a`, itself included, that depend on `sources`; operands come first.
  [[nodiscard]] std::vector<int> nodes_under(const Jet& a, unsigned sources) const;
  [[nodiscard]] static Input input_of(const Node& node);

 private:
  int intern(const Node& node);
  void grow_table();
  Jet whole(int node) { return {this, node, 1}; }

  template <class Trivial, class Compute>
  Jet remembered(int top, Memos& memos, const Trivial& trivial, const Compute& compute);
  template <class Leaf>
  Jet substitute(int node, unsigned sources, Memos& memos, const Leaf& leaf);
  template <class Leaf>
  Jet differentiate(int node, unsigned sources, Memos& memos, const Leaf& leaf);

  std::vector<Node> nodes_;
  std::vector<int> table_;
  std::array<Memos, 4> partials_;
  Memos unperturbed_;
  int placeholders_ = 0;
  std::function<Jet(int, Coordinate)> variable_slope_;
};

/// a + b, but exactly zero where they differ by rounding alone, as 1/3 + 1/6 and 1/2 may.
[[nodiscard]] double sum_of_scales(double a, double b);

}  // namespace carillon::sdk
