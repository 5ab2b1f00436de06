// With no macro defined this compiles. Each macro adds a line with a usual mistake.
#include <cmath>

#include "carillon/sdk/sdk.hpp"

using namespace carillon::sdk;

Jet formulas(Spacetime& spacetime, const Tensor& u) {
  const auto [a, b] = indices<2>();
  const Jet r = spacetime.position().r;
  Tensor g(2);
#if defined(JET_AS_DOUBLE)
  const double spin = spacetime.number("spin");
#elif defined(STD_SQRT)
  const Jet root = std::sqrt(r);
#elif defined(STD_POW)
  const Jet square = std::pow(r, 2);
#elif defined(LESS_THAN)
  const Jet step = r < 3 ? 1 : 0;
#elif defined(EQUALS)
  const Jet step = spacetime.number("spin") == 0 ? 1 : 0;
#elif defined(CARET)
  const Jet square = r ^ 2;
#elif defined(ABSOLUTE)
  const Jet size = abs(r);
#elif defined(BARE_PRODUCT)
  const Tensor square = u * u;
#elif defined(NO_AS)
  const Tensor square = u(a) * u(b);
#elif defined(NO_SCALAR)
  const Jet square = u(a) * u(a);
#elif defined(NUMBERED_SLOTS)
  g(0, 0) = r;
#elif defined(MIXED_SLOTS)
  g(a, Coordinate::t) = r;
#endif
  g(Coordinate::r, Coordinate::r) = spacetime.is_on("spin") ? r : 0.0;
  g = g + (2 * u(a) * u(b) / 3).as(a, b);
  return sqrt(r) * pow(r, 2) / 2 + 0.5 * (u(a) * u(a)).scalar() - g(Coordinate::t, Coordinate::t);
}
