#include "variation/euler_lagrange.hpp"

#include "carillon/sdk/spacetime.hpp"

namespace carillon::sdk {
namespace {

constexpr int highest_order = 2;
/// A Lagrangian of this size takes some seconds to vary, and the time grows faster than the size.
constexpr std::size_t most_operations = 10'000;

Jet& at(Tensor& tensor, const std::vector<int>& indices) {
  return tensor.components()[offset_of(indices)];
}

/// Its tensors have their indices up, as derivatives with respect to lowered ones do.
class Variation {
 public:
  Variation(CovariantJets& jets, const Jet& lagrangian) : jets_(&jets), lagrangian_(lagrangian) {
    for (const auto& [input, slope] : jets.tape().linearize(lagrangian, variable_source)) {
      const Component component = jets.component_of(input.index);
      if (component.order() > highest_order) {
        throw Unsupported(
            "too high an order: the Lagrangian differentiates " +
            std::string(component.field == 0 ? "the metric " : "a field ") +
            std::to_string(component.order()) +
            " times, and the limit is 2. Curvature counts as two; integrate by parts");
      }
      add_momentum(component, jets.reduced(slope));
    }
  }

  /// dL / dT - nabla_a (dL / d nabla_a T) + ...
  Tensor field_equation(Kind kind, int field) {
    const int rank = kind == Kind::vector ? 1 : 0;
    Tensor total(rank + highest_order);
    for (int derivatives = highest_order; derivatives >= 0; --derivatives) {
      total = simplified(total + momentum(kind, field, rank + derivatives));
      if (derivatives > 0) {
        carried_.emplace_back(Component{kind, field}, total);
        total = -divergence(total);
      }
    }
    return total;
  }

  /// Call it after field_equation() of every field.
  Tensor metric_equation() {
    Tensor total = -divergence(gradient_momentum());
    const Tensor algebraic = algebraic_part();
    const Jet lagrangian = jets_->reduced(lagrangian_);
    for (int a = 0; a < 4; ++a) {
      at(total, {a, a}) += eta[a] * lagrangian / 2;
    }
    return total + algebraic;
  }

  Tensor curvature_momentum() { return momentum(Kind::riemann, 0, 4); }

  /// On the first slot.
  Tensor divergence(const Tensor& tensor) {
    Tensor result(tensor.rank() - 1);
    const std::size_t count = result.components().size();
    for (std::size_t k = 0; k < tensor.components().size(); ++k) {
      result.components()[k % count] += partial(tensor.components()[k], all_coordinates[k / count]);
    }
    return simplified(result);
  }

 private:
  Tensor& momentum(Kind kind, int field, int rank) {
    return momenta_.try_emplace({{kind, field}, rank}, rank).first->second;
  }

  /// A variable of Riemann's tensor stands for eight components.
  void add_momentum(const Component& component, const Jet& slope) {
    std::vector<int> i = component.indices;
    Tensor& tensor = momentum(component.kind, component.field, static_cast<int>(i.size()));
    if (component.kind != Kind::riemann) {
      at(tensor, i) = slope;
      return;
    }
    for (int image = 0; image < 8; ++image) {
      at(tensor, i) += (image % 2 == 0 ? 1 : -1) * slope / 8;
      std::swap(i[2 * (image % 2)], i[2 * (image % 2) + 1]);
      if (image == 3) {
        i = {i[2], i[3], i[0], i[1]};
      }
    }
  }

  Tensor simplified(Tensor tensor) {
    for (Jet& component : tensor.components()) {
      const auto [found, is_new] = simple_forms_.try_emplace(component.node());
      if (is_new) {
        found->second = jets_->simplified({&jets_->tape(), component.node(), 1});
      }
      component = component.scale() * found->second;
    }
    return tensor;
  }

  /// Calls add(indices, slot, c, product) with each product Pi^..i.. T_..^c.. over one slot. T has
  /// the indices of Pi from `first` on.
  template <class Add>
  void each_product(const Component& field, const Tensor& pi, int first, const Add& add) {
    for (std::size_t k = 0; k < pi.components().size(); ++k) {
      const std::vector<int> indices = indices_at(k, pi.rank());
      for (int slot = first; slot < pi.rank() && !pi.components()[k].is_zero(); ++slot) {
        Component turned{field.kind, field.field, {indices.begin() + first, indices.end()}};
        for (int c = 0; c < 4; ++c) {
          turned.indices[slot - first] = c;
          add(indices, slot, c, eta[c] * pi.components()[k] * jets_->independent(turned));
        }
      }
    }
  }

  /// The factor of h_ab: -M^ab / 2, and a quarter of Riemann's share of M from h_ae R^e_bcd.
  Tensor algebraic_part() {
    Tensor fields(2);
    Tensor curvature(2);
    for (const auto& [key, pi] : momenta_) {
      const bool is_riemann = key.first.kind == Kind::riemann;
      each_product(key.first, pi, 0, [&](const auto& i, int slot, int c, const Jet& product) {
        if (!is_riemann || slot == 0) {
          at(is_riemann ? curvature : fields, {i[slot], c}) += product;
        }
      });
    }
    Tensor m = fields + 4 * curvature;
    Tensor sum = -fields / 2 - curvature;
    Tensor result(2);
    for (int pair = 0; pair < 16; ++pair) {
      const int a = pair / 4;
      const int b = pair % 4;
      if (!jets_->vanishes(at(m, {a, b}) - at(m, {b, a}))) {
        throw Unsupported("the Lagrangian is not a scalar: it picks single components of a tensor");
      }
      at(result, {a, b}) = (at(sum, {a, b}) + at(sum, {b, a})) / 2;
    }
    return result;
  }

  /// The factor of nabla_k h_mn, from that of delta Gamma_cab.
  Tensor gradient_momentum() {
    Tensor q(3);
    for (const auto& [field, pi] : carried_) {
      each_product(field, pi, 1, [&](const auto& i, int slot, int c, const Jet& product) {
        at(q, {c, i[0], i[slot]}) -= product;
      });
    }
    // nabla_c P^abcd, with the indices (d, a, b).
    Tensor flux = divergence(curvature_momentum());
    for (std::size_t k = 0; k < flux.components().size(); ++k) {
      const std::vector<int> i = indices_at(k, 3);
      at(q, {i[1], i[0], i[2]}) -= 2 * flux.components()[k];
    }
    Tensor result(3);
    for (std::size_t offset = 0; offset < result.components().size(); ++offset) {
      const std::vector<int> i = indices_at(offset, 3);
      const auto part = [&](int k, int m, int n) {
        return (at(q, {m, k, n}) + at(q, {m, n, k}) - at(q, {k, m, n})) / 4;
      };
      const auto [m, n] = std::minmax(i[1], i[2]);
      result.components()[offset] = part(i[0], m, n) + part(i[0], n, m);
    }
    return simplified(result);
  }

  CovariantJets* jets_;
  Jet lagrangian_;
  /// Pi, by field and rank.
  std::map<std::pair<Component, int>, Tensor> momenta_;
  /// The whole factor of each delta(nabla T), once higher derivatives are integrated by parts.
  std::vector<std::pair<Component, Tensor>> carried_;
  std::map<int, Jet> simple_forms_;
};

/// From E^ab to -(E_ab - eta_ab E / 2).
Tensor trace_reversed(CovariantJets& jets, Tensor upper) {
  Jet trace;
  for (int a = 0; a < 4; ++a) {
    trace += eta[a] * at(upper, {a, a});
  }
  Tensor result(2);
  for (int a = 0; a < 4; ++a) {
    for (int b = a; b < 4; ++b) {
      at(result, {a, b}) = at(result, {b, a}) = jets.simplified(
          (a == b ? eta[a] * trace / 2 : Jet()) - eta[a] * eta[b] * at(upper, {a, b}));
    }
  }
  return result;
}

}  // namespace

std::vector<Jet> FieldEquations::all() const {
  std::vector<Jet> jets = metric.components();
  for (const auto& [field, equation] : fields) {
    jets.insert(jets.end(), equation.components().begin(), equation.components().end());
  }
  return jets;
}

FieldEquations euler_lagrange(CovariantJets& jets, const Jet& lagrangian,
                              const std::map<int, Kind>& varied) {
  if (jets.tape().nodes_under(lagrangian, variable_source).size() > most_operations) {
    throw Unsupported(
        "the Lagrangian takes more than the limit of 10000 different operations, and would take "
        "minutes to vary");
  }
  Variation variation(jets, lagrangian);
  FieldEquations equations;
  for (const auto& [field, kind] : varied) {
    if (kind == Kind::riemann) {
      continue;
    }
    Tensor equation = variation.field_equation(kind, field);
    if (kind == Kind::vector) {
      if (const Jet constraint = variation.divergence(equation).components().front();
          !constraint.is_zero()) {
        equations.constraints[field] = constraint;
      }
      equation.components().front() *= eta[0];
    }
    equations.fields.emplace(field, std::move(equation));
  }
  if (varied.contains(0)) {
    equations.metric = trace_reversed(jets, variation.metric_equation());
    equations.wald = variation.curvature_momentum().components()[offset_of({0, 1, 0, 1})];
  }
  return equations;
}

}  // namespace carillon::sdk
