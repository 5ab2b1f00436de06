// The variables of an action: the components, in an orthonormal frame, of Riemann's tensor, of the
// fields, and of their covariant derivatives. On them partial() is the covariant derivative, so the
// metric is the constant eta, and nabla g = 0 holds by construction.
//
// There are two sets. *Free* variables obey no differential identity, which keeps the derivatives
// of a Lagrangian with respect to them tensors. *Independent* variables are what is left once
//
//   R_a[bcd] = 0,   nabla_[a R_bc]de = 0,   [nabla_a, nabla_b] T_c = R_cd ab T^d
//
// and their derivatives have removed all they can. Every covariant formula has one form in those.
// So if its highest derivatives cancel, as in Gauss-Bonnet and Horndeski's theories, it does not
// depend on them, and a numerical gradient shows that.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "carillon/sdk/tensor.hpp"
#include "tape/sample.hpp"

namespace carillon::sdk {

/// The diagonal of the frame's metric.
inline constexpr std::array<double, 4> eta{-1, 1, 1, 1};

enum class Kind {
  riemann,
  scalar,
  vector,
  strength,  ///< nabla_a A_b - nabla_b A_a
  strain,    ///< nabla_a A_b + nabla_b A_a
};

struct Component {
  Kind kind = Kind::riemann;
  /// Fields count from 1; 0 is the metric.
  int field = 0;
  /// Those of the derivatives come first.
  std::vector<int> indices{};

  [[nodiscard]] int derivatives() const;
  /// How often the metric or the field itself is differentiated.
  [[nodiscard]] int order() const;
  [[nodiscard]] Component differentiated(int along) const;
  /// Without its first derivative.
  [[nodiscard]] Component integrated() const;
  /// Sorts the indices as far as symmetries allow. Returns the sign, or 0 if the component is zero.
  int put_in_order();

  friend bool operator<(const Component& a, const Component& b) {
    return std::tie(a.kind, a.field, a.indices) < std::tie(b.kind, b.field, b.indices);
  }
};

/// The place of a component in Tensor::components().
[[nodiscard]] std::size_t offset_of(const std::vector<int>& indices);
[[nodiscard]] std::vector<int> indices_at(std::size_t offset, int rank);

class CovariantJets {
 public:
  explicit CovariantJets(Tape& tape);
  CovariantJets(const CovariantJets&) = delete;
  CovariantJets& operator=(const CovariantJets&) = delete;
  ~CovariantJets();

  [[nodiscard]] Tape& tape() const { return *tape_; }
  [[nodiscard]] const Component& component_of(int variable) const {
    return variables_.at(variable).component;
  }
  /// The components that a formula holds.
  [[nodiscard]] std::vector<Component> components_in(const Jet& formula) const;

  /// Riemann's tensor or a field, in free variables.
  Tensor free_tensor(Kind kind, int field);
  /// In independent variables.
  Jet independent(Component component);
  /// A formula of free variables in independent ones, less those that it does not depend on.
  Jet reduced(const Jet& formula);
  /// A formula of independent variables, less those that it does not depend on.
  Jet simplified(const Jet& formula);
  /// Whether a formula is zero for all values of its variables and parameters.
  bool vanishes(const Jet& formula);

 private:
  /// A sum of variables of one order, and a rest of lower orders.
  struct Combination {
    std::map<int, double> terms;
    Jet rest;

    void add(double factor, const Combination& other);
  };

  struct Variable {
    Component component;
    bool is_free = false;
    /// Its four derivatives, once the next order is built.
    std::vector<Combination> slopes;
  };

  int variable(const Component& component, bool is_free);
  Jet free(Component component);
  Jet as_jet(const Combination& combination);
  Jet slope(int index, int along);

  /// A component with no derivative.
  Combination undifferentiated(Component component);
  /// Its terms are candidates for the next order: 4 times a variable, plus the direction.
  Combination derivative_of(const Combination& combination, int along);
  std::vector<std::vector<int>>& orders_of(Kind kind, int field);
  std::vector<Combination> bianchi_identities();
  std::vector<Combination> ricci_identities(const std::vector<int>& variables);
  void build_next_order(Kind kind, int field);
  /// Fills `needed` with the variables that a formula depends on. True if it holds no others.
  bool add_needed(const Jet& formula, std::set<int>& needed);

  Tape* tape_;
  std::deque<Variable> variables_;
  std::map<std::pair<bool, Component>, int> index_of_;
  /// For each field, the independent variables of each order that is built.
  std::map<int, std::vector<std::vector<int>>> orders_;
  Tape::Memos reductions_;
  std::vector<Sample> samples_;
  /// By node, for the arguments of functions.
  std::map<int, std::set<int>> needed_by_argument_;
};

}  // namespace carillon::sdk
