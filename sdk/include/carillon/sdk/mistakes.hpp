// The compile errors for an author's usual mistakes. An overload that matches only a mistake calls
// one of these, so that the compiler prints the cure instead of a list of candidates.
// `Use` only delays the assertion until such an overload is chosen.
#pragma once

namespace carillon::sdk::mistake {

template <class... Use>
inline constexpr bool avoided = false;

template <class... Use>
void jet_as_number() {
  static_assert(avoided<Use...>,
                "A Jet is a recorded formula and has no numerical value. Declare variables as Jet, "
                "not double, and write sqrt, pow, exp, log, sin and cos without std::.");
}

template <class... Use>
void jet_compared() {
  static_assert(avoided<Use...>,
                "A Jet has no value to compare. To branch on a parameter use spacetime.is_on, "
                "integer or choice; to refuse some values override objection().");
}

template <class... Use>
void caret_as_power() {
  static_assert(avoided<Use...>, "In C++, ^ is not a power. Write pow(x, 2) or x * x.");
}

template <class... Use>
void absolute_value() {
  static_assert(avoided<Use...>,
                "abs is not analytic, and a Jet is evaluated at complex r. Write the formula for "
                "the outside of the hole, where the sign is known.");
}

template <class... Use>
void product_without_indices() {
  static_assert(avoided<Use...>,
                "A product of tensors needs indices: (u(a) * v(b)).as(a, b), or "
                "(u(a) * v(a)).scalar(), with const auto [a, b] = indices<2>().");
}

template <class... Use>
void unfinished_formula() {
  static_assert(avoided<Use...>,
                "A formula with indices must be closed: end it with .as(a, b), naming its free "
                "indices, to get a Tensor, or with .scalar() to get a Jet.");
}

template <class... Use>
void wrong_slots() {
  static_assert(avoided<Use...>,
                "A tensor takes either coordinates in every slot, as in g(Coordinate::t, "
                "Coordinate::phi), or indices from indices<N>() in every slot, as in g(a, b).");
}

}  // namespace carillon::sdk::mistake
