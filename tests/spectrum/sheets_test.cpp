// Each side of the imaginary axis has its own contour, and its own sheet.
#include <doctest/doctest.h>

#include "background/route.hpp"
#include "spectrum/tiles.hpp"

namespace carillon::testing {

TEST_CASE(
    "the contour turns against the growth of the outgoing wave, on either side of the imaginary "
    "axis") {
  for (const Complex omega : {Complex(0.4, -0.1), {-0.4, -0.1}, {0.2, -0.9}, {-0.2, -0.9}}) {
    const Complex far = std::polar(10.0, route_for({}, omega, 0.25).angle);
    CHECK(std::abs(std::exp(Complex(0, 1) * omega * far)) < std::exp(-10 * omega.imag()));
  }
}

TEST_CASE("a damped root counts only on its own tile's side of the axis") {
  const SpectrumRequest request{.lowest = {-0.3, -0.5}, .highest = {0.3, 0.5}};
  for (const double side : {-1.0, 1.0}) {
    const Tile tile{.centre = {0.05 * side, -0.1}};
    CHECK(is_wanted(request, tile, {0.02 * side, -0.1}, 1e-6));
    CHECK_FALSE(is_wanted(request, tile, {-0.02 * side, -0.1}, 1e-6));
    CHECK(is_wanted(request, tile, {-0.02 * side, 0.1}, 1e-6));
  }
}

}  // namespace carillon::testing
