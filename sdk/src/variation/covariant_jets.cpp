#include "variation/covariant_jets.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace carillon::sdk {
namespace {

/// The identities have small whole coefficients, so elimination leaves nothing real below this.
constexpr double negligible_coefficient = 1e-9;

/// The sizes of the variables in the samples. A term such as exp(-100 Phi^2) hides at the largest.
constexpr std::array sample_sizes{1.0, 0.01};

int rank_of(Kind kind) {
  switch (kind) {
    case Kind::riemann:
      return 4;
    case Kind::scalar:
      return 0;
    case Kind::vector:
      return 1;
    default:
      return 2;
  }
}

/// The sign of sorting an antisymmetric pair.
int sort_pair(int& a, int& b) {
  if (a > b) {
    std::swap(a, b);
    return -1;
  }
  return a == b ? 0 : 1;
}

std::size_t count_of(int rank) { return std::size_t{1} << (2U * static_cast<unsigned>(rank)); }

}  // namespace

int Component::derivatives() const { return static_cast<int>(indices.size()) - rank_of(kind); }

int Component::order() const { return derivatives() + rank_of(kind) / 2; }

Component Component::differentiated(int along) const {
  Component result = *this;
  result.indices.insert(result.indices.begin(), along);
  return result;
}

Component Component::integrated() const {
  return {kind, field, {indices.begin() + 1, indices.end()}};
}

int Component::put_in_order() {
  int* own = indices.data() + derivatives();
  if (kind == Kind::strength || kind == Kind::strain) {
    const int sign = sort_pair(own[0], own[1]);
    return kind == Kind::strength ? sign : 1;
  }
  if (kind != Kind::riemann) {
    return 1;
  }
  const int sign = sort_pair(own[0], own[1]) * sort_pair(own[2], own[3]);
  if (std::pair(own[0], own[1]) > std::pair(own[2], own[3])) {
    std::swap_ranges(own, own + 2, own + 2);
  }
  return sign;
}

std::size_t offset_of(const std::vector<int>& indices) {
  std::size_t offset = 0;
  for (const int index : indices) {
    offset = 4 * offset + index;
  }
  return offset;
}

std::vector<int> indices_at(std::size_t offset, int rank) {
  std::vector<int> indices(rank);
  for (int slot = rank - 1; slot >= 0; --slot, offset /= 4) {
    indices[slot] = static_cast<int>(offset % 4);
  }
  return indices;
}

void CovariantJets::Combination::add(double factor, const Combination& other) {
  for (const auto& [key, coefficient] : other.terms) {
    if (std::abs(terms[key] += factor * coefficient) < negligible_coefficient) {
      terms.erase(key);
    }
  }
  rest += factor * other.rest;
}

CovariantJets::CovariantJets(Tape& tape) : tape_(&tape) {
  tape.differentiate_variables_by(
      [this](int index, Coordinate along) { return slope(index, static_cast<int>(along)); });
  for (const double size : sample_sizes) {
    samples_.emplace_back(tape, [size](const Input& input) -> Complex {
      constexpr double radians = 100;
      const double value = arbitrary(input);
      return input.source == variable_source
                 ? std::polar(size * value, radians * arbitrary(input, 1))
                 : value;
    });
  }
}

CovariantJets::~CovariantJets() { tape_->differentiate_variables_by(nullptr); }

int CovariantJets::variable(const Component& component, bool is_free) {
  const auto [found, is_new] = index_of_.try_emplace({is_free, component}, variables_.size());
  if (is_new) {
    variables_.push_back({component, is_free, {}});
  }
  return found->second;
}

std::vector<Component> CovariantJets::components_in(const Jet& formula) const {
  std::vector<Component> components;
  for (const int k : tape_->nodes_under(formula, variable_source)) {
    if (const Node& node = tape_->nodes()[k]; node.operation == Operation::input) {
      components.push_back(component_of(node.a));
    }
  }
  return components;
}

Jet CovariantJets::free(Component component) {
  const int sign = component.put_in_order();
  return sign == 0 ? Jet() : sign * tape_->input({variable_source, variable(component, true)});
}

Tensor CovariantJets::free_tensor(Kind kind, int field) {
  Tensor tensor(rank_of(kind));
  for (std::size_t k = 0; k < tensor.components().size(); ++k) {
    tensor.components()[k] = free({kind, field, indices_at(k, tensor.rank())});
  }
  return tensor;
}

Jet CovariantJets::as_jet(const Combination& combination) {
  Jet sum = combination.rest;
  for (const auto& [index, coefficient] : combination.terms) {
    sum += coefficient * tape_->input({variable_source, index});
  }
  return sum;
}

Jet CovariantJets::slope(int index, int along) {
  const Variable& own = variables_.at(index);
  if (own.is_free) {
    return free(own.component.differentiated(along));
  }
  while (own.slopes.empty()) {
    build_next_order(own.component.kind, own.component.field);
  }
  return as_jet(own.slopes[along]);
}

CovariantJets::Combination CovariantJets::undifferentiated(Component component) {
  const double sign = component.put_in_order();
  Combination result;
  if (component.kind == Kind::riemann && component.indices == std::vector{0, 3, 1, 2}) {
    result.add(sign, undifferentiated({Kind::riemann, 0, {0, 2, 1, 3}}));
    result.add(-sign, undifferentiated({Kind::riemann, 0, {0, 1, 2, 3}}));
  } else if (sign != 0) {
    result.terms[variable(component, false)] = sign;
  }
  return result;
}

Jet CovariantJets::independent(Component component) {
  if (component.derivatives() == 0) {
    return as_jet(undifferentiated(std::move(component)));
  }
  return partial(independent(component.integrated()), all_coordinates[component.indices.front()]);
}

CovariantJets::Combination CovariantJets::derivative_of(const Combination& combination, int along) {
  Combination result{.rest = partial(combination.rest, all_coordinates[along])};
  for (const auto& [index, coefficient] : combination.terms) {
    result.terms[4 * index + along] = coefficient;
  }
  return result;
}

std::vector<std::vector<int>>& CovariantJets::orders_of(Kind kind, int field) {
  std::vector<std::vector<int>>& orders = orders_[field];
  const auto add_order = [&](std::initializer_list<Kind> kinds) {
    std::set<int> found;
    for (const Kind each : kinds) {
      for (std::size_t k = 0; k < count_of(rank_of(each)); ++k) {
        for (const auto& term :
             undifferentiated({each, field, indices_at(k, rank_of(each))}).terms) {
          found.insert(term.first);
        }
      }
    }
    orders.emplace_back(found.begin(), found.end());
  };
  if (!orders.empty()) {
    return orders;
  }
  if (kind == Kind::riemann || kind == Kind::scalar) {
    add_order({kind});
    return orders;
  }
  // The field strength is a variable of its own, so that a gauge theory holds nothing else.
  add_order({Kind::vector});
  add_order({Kind::strength, Kind::strain});
  for (const int index : orders.front()) {
    const int b = component_of(index).indices.front();
    for (int a = 0; a < 4; ++a) {
      Combination& gradient = variables_[index].slopes.emplace_back();
      gradient.add(0.5, undifferentiated({Kind::strength, field, {a, b}}));
      gradient.add(0.5, undifferentiated({Kind::strain, field, {a, b}}));
    }
  }
  return orders;
}

std::vector<CovariantJets::Combination> CovariantJets::bianchi_identities() {
  std::vector<Combination> identities;
  for (std::size_t k = 0; k < count_of(5); ++k) {
    std::vector<int> i = indices_at(k, 5);
    if (i[0] < i[1] && i[1] < i[2] && i[3] < i[4]) {
      Combination& sum = identities.emplace_back();
      for (int turn = 0; turn < 3; ++turn) {
        sum.add(
            1, derivative_of(undifferentiated({Kind::riemann, 0, {i[1], i[2], i[3], i[4]}}), i[0]));
        std::rotate(i.begin(), i.begin() + 1, i.begin() + 3);
      }
    }
  }
  return identities;
}

std::vector<CovariantJets::Combination> CovariantJets::ricci_identities(
    const std::vector<int>& variables) {
  std::vector<Combination> identities;
  for (const int index : variables) {
    const Variable& own = variables_[index];
    for (int pair = 0; pair < 16; ++pair) {
      const int a = pair / 4;
      const int b = pair % 4;
      if (a >= b) {
        continue;
      }
      Combination identity = derivative_of(own.slopes[b], a);
      identity.add(-1, derivative_of(own.slopes[a], b));
      for (std::size_t slot = 0; slot < own.component.indices.size(); ++slot) {
        Component turned = own.component;
        const int c = turned.indices[slot];
        for (int d = 0; d < 4; ++d) {
          turned.indices[slot] = d;
          identity.rest -=
              eta[d] * independent({Kind::riemann, 0, {c, d, a, b}}) * independent(turned);
        }
      }
      identities.push_back(std::move(identity));
    }
  }
  return identities;
}

// Every derivative of a variable of the last order is a candidate. Gauss-Jordan elimination solves
// each identity for one of them, and those that remain are the next order.
void CovariantJets::build_next_order(Kind kind, int field) {
  const bool started = orders_.contains(field);
  std::vector<std::vector<int>>& orders = orders_of(kind, field);
  if (!started) {
    return;
  }
  std::vector<Combination> identities;
  if (orders.size() > 1) {
    identities = ricci_identities(orders[orders.size() - 2]);
  } else if (kind == Kind::riemann) {
    identities = bianchi_identities();
  }

  // Each is zero, and has the coefficient 1 on the candidate that it removes.
  std::map<int, Combination> solved;
  const auto eliminate = [](Combination& from, int candidate, const Combination& identity) {
    if (const auto found = from.terms.find(candidate); found != from.terms.end()) {
      from.add(-found->second, identity);
    }
  };
  const auto priority = [&](const std::pair<const int, double>& term) {
    return std::pair(component_of(term.first / 4).kind == Kind::strain, term.first);
  };
  for (Combination& identity : identities) {
    for (const auto& [candidate, known] : solved) {
      eliminate(identity, candidate, known);
    }
    if (identity.terms.empty()) {
      continue;
    }
    const auto [pivot, coefficient] = *std::ranges::max_element(identity.terms, {}, priority);
    Combination scaled;
    scaled.add(1 / coefficient, identity);
    for (auto& [candidate, known] : solved) {
      eliminate(known, pivot, scaled);
    }
    solved[pivot] = std::move(scaled);
  }

  std::set<int> next;
  for (const int index : orders.back()) {
    for (int along = 0; along < 4; ++along) {
      const int candidate = 4 * index + along;
      Combination value{.terms = {{candidate, 1}}};
      if (const auto found = solved.find(candidate); found != solved.end()) {
        eliminate(value, candidate, found->second);
      }
      Combination& slope = variables_[index].slopes.emplace_back(Combination{.rest = value.rest});
      for (const auto& [kept, coefficient] : value.terms) {
        const int survivor = variable(component_of(kept / 4).differentiated(kept % 4), false);
        slope.terms[survivor] = coefficient;
        next.insert(survivor);
      }
    }
  }
  orders.emplace_back(next.begin(), next.end());
}

Jet CovariantJets::reduced(const Jet& formula) {
  return simplified(tape_->replace_variables(
      formula, reductions_, [&](int index) { return independent(component_of(index)); }));
}

bool CovariantJets::vanishes(const Jet& formula) {
  return std::ranges::all_of(samples_, [&](Sample& sample) { return sample(formula).vanishes(); });
}

bool CovariantJets::add_needed(const Jet& formula, std::set<int>& needed) {
  for (Sample& sample : samples_) {
    const std::map<int, Rounded> gradient = sample.gradient(formula);
    for (const auto& [index, slope] : gradient) {
      if (!slope.vanishes()) {
        needed.insert(index);
      }
    }
    if (needed.size() == gradient.size()) {
      return true;
    }
  }
  return false;
}

Jet CovariantJets::simplified(const Jet& formula) {
  if (vanishes(formula)) {
    return {};
  }
  std::set<int> needed;
  if (add_needed(formula, needed)) {
    return formula;
  }
  // Each function keeps its argument, since zero may be a singular one, as of sqrt(X) / sqrt(X).
  for (const int k : tape_->nodes_under(formula, variable_source)) {
    if (const Node& node = tape_->nodes()[k];
        !node.is_binary() && node.operation != Operation::input) {
      const auto [known, is_new] = needed_by_argument_.try_emplace(node.a);
      if (is_new) {
        add_needed({tape_, node.a, 1}, known->second);
      }
      needed.insert(known->second.begin(), known->second.end());
    }
  }
  Tape::Memos memos;
  return tape_->replace_variables(formula, memos, [&](int index) {
    return needed.contains(index) ? tape_->input({variable_source, index}) : Jet();
  });
}

}  // namespace carillon::sdk
