#include "support/near.hpp"

#include <cmath>

namespace carillon::testing {

TEST_CASE("near tells the fifth digit apart, in either part") {
  CHECK(0.37367 == near(0.37368, 2e-5));
  CHECK_FALSE(0.37367 == near(0.37368, 1e-6));
  CHECK_FALSE(std::complex(1.0, 0.37367) == near({1.0, 0.37368}, 1e-6));
}

TEST_CASE("nothing is near NaN") {
  CHECK_FALSE(std::nan("") == near(0, 1e300));
  CHECK_FALSE(std::complex(0.0, std::nan("")) == near(0, 1e300));
  CHECK_FALSE(0.0 == near(0, std::nan("")));
}

}  // namespace carillon::testing
