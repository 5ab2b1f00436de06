#include "theory/ordinary_point.hpp"

#include <cmath>

namespace carillon::sdk {

Complex OrdinaryPoint::operator()(const Input& input) const {
  const double size = arbitrary(input);
  switch (input.source) {
    case height_source:
      return height;
    case chi_source:
      return mirrored ? -size / 2 : size / 2;
    case parameter_source: {
      const double origin = recording->description->parameters.at(input.index).origin;
      return origin + std::copysign(0.3 * size, recording->example.at(input.index) - origin);
    }
    case horizon_source:
      return 1 + size;
    case function_source: {
      if (recording->is_spherical && input.derivative.chi > 0) {
        return 0;
      }
      const bool odd = recording->functions.at(input.index).symmetry == Symmetry::odd;
      return (mirrored && odd == (input.derivative.chi % 2 == 0) ? -size : size) / 3;
    }
    default:
      return size;
  }
}

}  // namespace carillon::sdk
