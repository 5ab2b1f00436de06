#include "variation/frame.hpp"

#include "theory/recording.hpp"

namespace carillon::sdk {

Frame::Frame(CovariantJets& jets, const Position& at, const Tensor& hole,
             const Tensor& perturbation, std::vector<Tensor> fields)
    : jets_(&jets), geometry_(hole + perturbation, at.r), fields_(std::move(fields)) {
  using enum Coordinate;
  // The two products are near 1 and r^2, far from a branch cut, and they fix the orientation.
  const Jet n0 = sqrt(lapse_squared(hole));
  const Jet n1 = sqrt(lapse_squared(hole) * hole(r, r)) / n0;
  const Jet n2 = sqrt(hole(chi, chi));
  const Jet n3 = at.r * at.r * sqrt(hole(chi, chi) * hole(phi, phi) / pow(at.r, 4)) / n2;
  const Jet w = -hole(t, phi) / hole(phi, phi);
  const Jet sine = sqrt(1 - at.chi * at.chi);
  corotating_ = {n0, n1, n2 * sine, n3 / sine};

  const std::array<Direction, 4> vectors{
      {{1 / n0, 0, 0, w / n0}, {0, 1 / n1, 0, 0}, {0, 0, 1 / n2, 0}, {0, 0, 0, 1 / n3}}};
  const std::array<Direction, 4> forms{
      {{n0, 0, 0, 0}, {0, n1, 0, 0}, {0, 0, n2, 0}, {-w * n3, 0, 0, n3}}};
  vectors_ = vectors;
  const Tensor h = projected(perturbation);
  for (int a = 0; a < 4; ++a) {
    Tensor& form = forms_.emplace_back(1);
    for (int mu = 0; mu < 4; ++mu) {
      form.components()[mu] = forms[a][mu];
      for (int b = 0; b < 4; ++b) {
        const Jet half = h.components()[offset_of({std::min(a, b), std::max(a, b)})] / 2;
        vectors_[a][mu] -= eta[b] * half * vectors[b][mu];
        form.components()[mu] += eta[a] * half * forms[b][mu];
      }
    }
  }
}

// Each pass takes the last slot into the frame, and moves it to the front.
Tensor Frame::projected(const Tensor& tensor) const {
  Tensor result = tensor;
  const std::size_t count = result.components().size() / 4;
  for (int pass = 0; pass < tensor.rank(); ++pass) {
    Tensor next(tensor.rank());
    for (std::size_t k = 0; k < 4 * count; ++k) {
      for (std::size_t mu = 0; mu < 4; ++mu) {
        next.components()[k] += vectors_[k / count][mu] * result.components()[k % count * 4 + mu];
      }
    }
    result = std::move(next);
  }
  return result;
}

// Koszul's formula, where e_c . [e_a, e_b] = -eta_cc dtheta^c(e_a, e_b).
Jet Frame::connection(int c, int a, int b) {
  if (twists_.empty()) {
    for (const Tensor& form : forms_) {
      twists_.push_back(projected(geometry_.exterior(form)));
    }
  }
  const auto bracket = [&](int i, int j, int k) -> Jet {
    const Jet& twist = twists_[k].components()[offset_of({std::min(i, j), std::max(i, j)})];
    return i == j ? Jet() : (i < j ? -eta[k] : eta[k]) * twist;
  };
  if (c >= b) {
    return c == b ? Jet() : -connection(b, a, c);
  }
  return (bracket(a, b, c) - bracket(b, c, a) + bracket(c, a, b)) / 2;
}

Jet Frame::undifferentiated(const Component& component) {
  const auto& [kind, field, i] = component;
  if (kind == Kind::strain) {
    return value_of({Kind::vector, field, {i[0], i[1]}}) +
           value_of({Kind::vector, field, {i[1], i[0]}});
  }
  auto found = tensors_.find({kind, field});
  if (found == tensors_.end()) {
    const Tensor& own = kind == Kind::riemann ? geometry_.riemann() : fields_.at(field - 1);
    const Tensor tensor = projected(kind == Kind::strength ? geometry_.exterior(own) : own);
    found = tensors_.emplace(std::pair(kind, field), tensor).first;
  }
  return found->second.components()[offset_of(i)];
}

Jet Frame::differentiated(const Component& component) {
  const int a = component.indices.front();
  const Component base = component.integrated();
  Jet sum;
  for (std::size_t mu = 0; mu < 4; ++mu) {
    if (!vectors_[a][mu].is_zero()) {
      sum += vectors_[a][mu] * partial(value_of(base), all_coordinates[mu]);
    }
  }
  for (std::size_t slot = 0; slot < base.indices.size(); ++slot) {
    Component turned = base;
    for (int c = 0; c < 4; ++c) {
      turned.indices[slot] = c;
      sum -= eta[c] * connection(c, a, base.indices[slot]) * value_of(turned);
    }
  }
  return sum;
}

Jet Frame::value_of(Component component) {
  const int sign = component.put_in_order();
  if (sign == 0) {
    return {};
  }
  auto found = values_.find(component);
  if (found == values_.end()) {
    const Jet value =
        component.derivatives() == 0 ? undifferentiated(component) : differentiated(component);
    found = values_.emplace(std::move(component), value).first;
  }
  return sign * found->second;
}

Jet Frame::operator()(const Jet& formula) {
  return jets_->tape().replace_variables(
      formula, memos_, [&](int variable) { return value_of(jets_->component_of(variable)); });
}

}  // namespace carillon::sdk
