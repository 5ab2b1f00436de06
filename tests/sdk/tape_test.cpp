// What the tape simplifies, on which the cost of every theory rests, and what it must not.
#include "tape/tape.hpp"

#include <doctest/doctest.h>

namespace carillon::sdk {
namespace {

struct Inputs {
  Tape tape;
  Tape::InUse in_use{tape};
  Jet r = tape.input({height_source});
  Jet chi = tape.input({chi_source});
  Jet u = tape.input({field_source, 0});
  Jet v = tape.input({field_source, 1});
};

bool same(const Jet& a, const Jet& b) { return (a - b).is_zero(); }

}  // namespace

TEST_CASE_FIXTURE(Inputs, "equal operations share a node, in either order") {
  const Jet product = r * chi;
  const Jet sum = r + chi;
  const std::size_t size = tape.nodes().size();
  CHECK(same(chi * r, product));
  CHECK(same(chi + r, sum));
  CHECK(tape.nodes().size() == size);
  CHECK_FALSE(same(r - chi, sum));
  CHECK_FALSE(same(r - chi, chi - r));
}

TEST_CASE_FIXTURE(Inputs, "constant factors cost no node, and cancel exactly") {
  const Jet product = r * chi;
  const std::size_t size = tape.nodes().size();
  CHECK(same((3.7 * r) * (chi / 0.37), 10 * product));
  CHECK((product / 3 + product / 6 - product / 2).is_zero());
  CHECK((0 * exp(Jet(2)) * product).is_zero());
  CHECK(tape.nodes().size() == size);
  CHECK_FALSE(same((1 + 1e-12) * product, product));
}

TEST_CASE_FIXTURE(Inputs, "a product of two perturbations vanishes, and nothing else does") {
  CHECK(((r * u) * (v + chi * u)).is_zero());
  CHECK_FALSE(((r + u) * v).is_zero());
  CHECK(same(tape.unperturbed((r + u) * (chi + v)), r * chi));
}

TEST_CASE_FIXTURE(Inputs, "derivatives drop what does not depend on the coordinate") {
  CHECK(partial(exp(chi), Coordinate::r).is_zero());
  CHECK(partial(r * chi, Coordinate::t).is_zero());
  CHECK(same(partial(r * chi, Coordinate::r), chi));
  const auto slopes = tape.linearize((r + u) * chi, field_source);
  REQUIRE(slopes.size() == 1);
  CHECK(slopes[0].first.index == 0);
  CHECK(same(slopes[0].second, chi));
}

}  // namespace carillon::sdk
