#include "soundness/polarisations.hpp"

#include <doctest/doctest.h>

#include "support/solving.hpp"

namespace carillon::testing {

// Gravity and light have one wave of each parity. A massive vector adds a polar one, which alone is
// left at l = 0.
TEST_CASE("a family has as many polarisations as its field does" * doctest::test_suite("slow")) {
  for (const char* plugin : {"kerr_newman", "massive_fields"}) {
    const Setup setup(plugin);
    for (const Family& family : setup.theory->description().families) {
      for (int l = family.lowest_l; l <= limits::l; l += l < 5 ? 1 : 5) {
        for (const int m : {0, l / 2, -l}) {
          INFO(family.name, ", l = ", l, ", m = ", m);
          CHECK(polarisations(*setup.theory, {l, m, 0, family.name}, setup.point) ==
                (family.name == "proca_polar" && l > 0 ? 2 : 1));
        }
      }
    }
  }
}

}  // namespace carillon::testing
