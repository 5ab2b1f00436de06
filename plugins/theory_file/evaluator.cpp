#include "evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "limits.hpp"

namespace carillon::theory_file {
namespace {

using sdk::Coordinate;
using sdk::Jet;
using sdk::Tensor;
using Kind = Formula::Kind;
using std::numbers::pi;

/// The contour turns by less than a right angle, so up to r^2 nothing reaches a branch cut.
constexpr double harmless_growth = 2;

bool is_number(const Jet& x) { return x.node() == 0; }
bool is_whole(const Jet& x) { return is_number(x) && x.scale() == std::round(x.scale()); }

Jet arcsine(const Jet& x) { return 2 * atan(x / (1 + sqrt(1 - x * x))); }

/// Written so that a large positive argument does not overflow.
Jet hyperbolic_tangent(const Jet& x) { return 2 / (1 + exp(-2 * x)) - 1; }

Jet elementary(const std::string& name, const Jet& x) {
  static const std::map<std::string, Jet (*)(const Jet&)> functions{
      {"exp", sdk::exp},
      {"sin", sdk::sin},
      {"cos", sdk::cos},
      {"tan", [](const Jet& y) { return sin(y) / cos(y); }},
      {"cot", [](const Jet& y) { return cos(y) / sin(y); }},
      {"sinh", [](const Jet& y) { return (exp(y) - exp(-y)) / 2; }},
      {"cosh", [](const Jet& y) { return (exp(y) + exp(-y)) / 2; }},
      {"tanh", hyperbolic_tangent},
      {"asin", arcsine},
      {"acos", [](const Jet& y) { return pi / 2 - arcsine(y); }},
      {"atan", sdk::atan}};
  return functions.at(name)(x);
}

bool is_theta(const Formula& formula) {
  return formula.kind == Kind::name && formula.name == "theta";
}

}  // namespace

Value Evaluator::operator()(const Formula& formula) {
  if (++depth_ > limits::depth) {
    throw Mistake(
        formula.at,
        fmt::format("formulas and definitions are nested past the limit of {}", limits::depth));
  }
  Value value;
  try {
    value = computed(formula);
  } catch (const std::domain_error&) {
    throw Mistake(formula.at,
                  "this divides by zero. Modes start where each parameter is at its origin, by "
                  "default 0; give the parameter another origin, such as origin = 1");
  }
  const auto is_finite = [](const Jet& x) { return std::isfinite(x.scale()); };
  if (!std::ranges::all_of(value.tensor.components(), is_finite)) {
    throw Mistake(formula.at,
                  "this is not a finite real number. If a parameter is the cause, give it an "
                  "origin where the formula holds");
  }
  value.at = formula.start();
  --depth_;
  return value;
}

Value Evaluator::computed(const Formula& formula) {
  const std::vector<Formula>& operands = formula.operands;
  switch (formula.kind) {
    case Kind::number:
      return Value::of(formula.number);
    case Kind::name:
      return named(formula);
    case Kind::call:
      return call(formula);
    case Kind::indexed:
      return indexed(formula);
    case Kind::power:
      return power(formula);
    case Kind::negative:
      return algebra_->product({(*this)(operands.front()), Value::of(-1)});
    case Kind::reciprocal: {
      Value value = (*this)(operands.front());
      value.tensor.components().front() = 1 / value.scalar("a divisor");
      value.growth = -value.growth;
      return value;
    }
    case Kind::sum: {
      Value total = (*this)(operands.front());
      for (std::size_t k = 1; k < operands.size(); ++k) {
        total = algebra_->sum(std::move(total), (*this)(operands[k]));
      }
      return total;
    }
    default:
      std::vector<Value> factors;
      for (const Formula& operand : operands) {
        factors.push_back((*this)(operand));
        algebra_->spend(factors.back().tensor.components().size(), operand.at);
      }
      return algebra_->product(factors);
  }
}

// With indices, g is the metric even where the file has a scalar of that name.
Value Evaluator::indexed(const Formula& formula) {
  const Formula& base = formula.operands.front();
  Value value = (*this)(base);
  if (base.kind == Kind::name && base.name == "g" && value.tensor.rank() == 0) {
    value = curvature(base);
  }
  return algebra_->indexed(std::move(value), formula.indices, formula.at);
}

Value Evaluator::named(const Formula& formula) {
  const std::string& name = formula.name;
  if (const auto found = known_.find(name); found != known_.end()) {
    return found->second;
  }
  Value value;
  if (const auto found = document_->definitions.find(name); found != document_->definitions.end()) {
    value = Algebra::closed((*this)(found->second.formula), found->second.slots);
  } else if (std::ranges::count(document_->parameters, name, &Parameter::name) > 0) {
    value = Value::of(spacetime_->number(name));
  } else if (std::ranges::any_of(document_->fields, [&](const FieldEntry& field) {
               return field.name.text == name;
             })) {
    if (scope_.action == nullptr) {
      throw Mistake(
          formula.at,
          fmt::format("the field {} can stand only in the Lagrangian; write its value out here",
                      name));
    }
    value = {.tensor = scope_.fields.at(name), .order = 0};
  } else if (name == "M" || name == "pi") {
    value = Value::of(name == "M" ? 1 : pi);
  } else if (name == "t" || name == "phi") {
    throw Mistake(formula.at,
                  fmt::format("nothing may depend on {0}: the hole must be {1}. Its differential "
                              "is d{0}, and a field must be declared in [fields]",
                              name, name == "t" ? "stationary" : "axisymmetric"));
  } else if (name == "r" || name == "theta" || name == "chi") {
    value = coordinate(formula);
  } else {
    value = name.front() == 'd' ? differential(formula) : curvature(formula);
  }
  return known_[name] = value;
}

const sdk::Position& Evaluator::position(Offset at) const {
  if (!scope_.position) {
    throw Mistake(at, scope_.action != nullptr
                          ? "a coordinate in the Lagrangian breaks covariance, so the metric "
                            "cannot be varied; use one only with fixed_metric"
                          : "where the hole is solved for, a charge or a background is a constant, "
                            "with no coordinate");
  }
  return *scope_.position;
}

Jet Evaluator::radius() {
  if (!radius_) {
    const Jet& own = scope_.position.value().r;
    radius_ = scope_.action != nullptr ? scope_.action->given(own) : own;
  }
  return *radius_;
}

Jet Evaluator::cosine(Offset at) {
  if (!cosine_) {
    const Jet& own = position(at).chi;
    cosine_ = scope_.action != nullptr ? scope_.action->given(own) : own;
  }
  return *cosine_;
}

Jet Evaluator::sine(Offset at) { return sqrt(1 - pow(cosine(at), 2)); }

Value Evaluator::coordinate(const Formula& formula) {
  static_cast<void>(position(formula.at));
  if (formula.name == "r") {
    Value value = Value::of(radius(), 0);
    value.growth = 1;
    return value;
  }
  return Value::of(
      formula.name == "chi" ? cosine(formula.at) : elementary("acos", cosine(formula.at)), 0);
}

Value Evaluator::differential(const Formula& formula) {
  if (scope_.action != nullptr) {
    throw Mistake(formula.at,
                  fmt::format("{} belongs in a metric or a background; a derivative is nabla(X)[a]",
                              formula.name));
  }
  static_cast<void>(position(formula.at));
  static const std::map<std::string, Coordinate> slots{{"dt", Coordinate::t},
                                                       {"dr", Coordinate::r},
                                                       {"dchi", Coordinate::chi},
                                                       {"dtheta", Coordinate::chi},
                                                       {"dphi", Coordinate::phi}};
  Value value{.tensor = Tensor(1), .is_form = true};
  value.tensor(slots.at(formula.name)) = formula.name == "dtheta" ? -1 / sine(formula.at) : 1;
  return value;
}

Value Evaluator::curvature(const Formula& formula) {
  const std::string& name = formula.name;
  if (scope_.action == nullptr) {
    throw Mistake(formula.at, fmt::format("{0} is built in, and can stand only in the Lagrangian. "
                                          "For a {0} of your own, declare a name",
                                          name));
  }
  const sdk::Geometry& geometry = scope_.action->geometry();
  if (name == "g") {
    return {.tensor = geometry.metric()};
  }
  if (name == "R") {
    return Value::of(geometry.ricci_scalar(), 2);
  }
  if (name == "GaussBonnet" || name == "Pontryagin") {
    return Value::of(
        name == "Pontryagin" ? scope_.action->pontryagin() : scope_.action->gauss_bonnet(), 2);
  }
  if (name == "Ricci" || name == "Einstein") {
    return {.tensor = name == "Ricci" ? geometry.ricci() : geometry.einstein(), .order = 2};
  }
  return {.tensor = name == "Weyl" ? geometry.weyl() : geometry.riemann(), .order = 2};
}

Jet Evaluator::logarithm(const Value& value) {
  const Jet x = value.scalar("the argument of a logarithm or a root");
  if (is_number(x) || !(std::abs(value.growth) > harmless_growth)) {
    return log(x);
  }
  return log(x / pow(radius(), value.growth)) + value.growth * log(radius());
}

Value Evaluator::power(const Formula& formula) {
  const Formula& base = formula.operands.front();
  const Value argument = (*this)(base);
  const Value raised = (*this)(formula.operands.back());
  const Jet exponent = raised.scalar("an exponent");
  if (argument.is_form && is_number(exponent) && exponent.scale() == 2) {
    return algebra_->product({argument, argument});
  }
  if (argument.tensor.rank() > 0) {
    throw Mistake(
        formula.at,
        argument.is_form
            ? "a differential can only be squared"
            : "a tensor has no powers; write its square with indices, as in F[a,b] * F[a,b]");
  }
  const Jet x = argument.scalar("the base of a power");
  Value value = Value::of(0, std::max(argument.order, raised.order));
  Jet& result = value.tensor.components().front();
  if (base.kind == Kind::call && base.name == "sin" && is_theta(base.operands.front()) &&
      is_whole(exponent / 2)) {
    result = pow(1 - pow(cosine(base.at), 2), exponent.scale() / 2);
  } else if (is_whole(exponent)) {
    algebra_->spend(static_cast<std::size_t>(std::min(std::abs(exponent.scale()), 1e6)),
                    formula.at);
    result = pow(x, exponent.scale());
  } else if (!x.is_zero() || (is_number(exponent) && exponent.scale() < 0)) {
    result = exp(exponent * logarithm(argument));
  }
  value.growth = is_number(exponent) ? argument.growth * exponent.scale() : 0;
  return value;
}

Value Evaluator::call(const Formula& formula) {
  const std::string& name = formula.name;
  if (const Formula& angle = formula.operands.front();
      is_theta(angle) && (name == "sin" || name == "cos")) {
    return Value::of(name == "sin" ? sine(angle.at) : cosine(angle.at), 0);
  }
  const Value argument = (*this)(formula.operands.front());
  if (name == "nabla" || name == "box" || name == "exterior" || name == "dual") {
    return tensor_call(formula, argument);
  }
  const Jet x = argument.scalar("the argument of " + name);
  if (name == "log" || name == "ln") {
    return Value::of(logarithm(argument), argument.order);
  }
  if (name != "sqrt") {
    return Value::of(elementary(name, x), argument.order);
  }
  const bool steep = !is_number(x) && std::abs(argument.growth) > harmless_growth;
  Value root = Value::of(steep ? exp(logarithm(argument) / 2) : sqrt(x), argument.order);
  root.growth = argument.growth / 2;
  return root;
}

Value Evaluator::tensor_call(const Formula& formula, Value argument) {
  const std::string& name = formula.name;
  if (scope_.action == nullptr) {
    throw Mistake(
        formula.at,
        fmt::format("{} can stand only in the Lagrangian; write the result out here", name));
  }
  const int derivatives = name == "dual" ? 0 : name == "box" ? 2 : 1;
  if (argument.order >= 0 && (argument.order += derivatives) > limits::order) {
    throw Mistake(formula.at,
                  fmt::format("too high an order: this makes {} derivatives of a field, and a "
                              "Lagrangian may have {}. Curvature counts as two; integrate by parts",
                              argument.order, limits::order));
  }
  const int rank = argument.tensor.rank();
  const int widest = rank + (name == "dual" ? 2 : derivatives);
  if (widest > static_cast<int>(limits::indices)) {
    throw Mistake(
        formula.at,
        fmt::format(
            "this takes {} indices at one step, and the limit is {}; contract some of them first",
            widest, limits::indices));
  }
  algebra_->spend(std::size_t{1} << (2 * widest), formula.at);

  const sdk::Geometry& geometry = scope_.action->geometry();
  Tensor& tensor = argument.tensor;
  if (name == "nabla") {
    tensor = geometry.nabla(tensor);
  } else if (name == "box") {
    for (Jet& component : tensor.components()) {
      // In the action's frame, the derivatives of components are the components of derivatives.
      component = geometry.box(component);
    }
  } else if (name == "exterior" && rank <= 1 && argument.indices.empty()) {
    tensor = rank == 0 ? geometry.nabla(tensor) : geometry.exterior(tensor);
  } else if (name == "dual" && rank >= 2 && argument.indices.empty()) {
    tensor = geometry.dual(tensor);
  } else {
    throw Mistake(
        formula.at,
        name == "dual"
            ? "dual takes a tensor with two slots or more, and its indices come after, as in "
              "dual(F)[a,b]"
            : "exterior takes a vector, and its indices come after, as in exterior(A)[a,b]");
  }
  return argument;
}

}  // namespace carillon::theory_file
