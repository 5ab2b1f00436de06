#include "carillon/plugin/description_check.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/process.hpp"

using namespace carillon;
using carillon::testing::contains;

namespace {

Description sound() {
  return {.name = "sound", .parameters = {{.name = "a"}}, .families = {{.name = "only"}}};
}

std::string fault_with(const Parameter& parameter) {
  Description description = sound();
  description.parameters.push_back(parameter);
  return description_fault(description);
}

}  // namespace

TEST_CASE("a sound description has no fault") { CHECK(description_fault(sound()).empty()); }

TEST_CASE("names are plain, and take no other column's place") {
  CHECK(contains(fault_with({.name = ""}), "letters, digits"));
  CHECK(contains(fault_with({.name = "b,c"}), "letters, digits"));
  CHECK(contains(fault_with({.name = "a"}), "already taken"));
  CHECK(contains(fault_with({.name = "m"}), "already taken"));

  Description description = sound();
  SUBCASE("of a quantity") { description.quantities = {"a"}; }
  SUBCASE("of a family") { description.families.push_back({.name = "only"}); }
  CHECK(contains(description_fault(description), "already taken"));
}

TEST_CASE("a parameter's default and origin are values that it may take") {
  constexpr auto choice = ParameterType::choice;
  constexpr auto integer = ParameterType::integer;
  CHECK(contains(fault_with({.name = "b", .default_value = NAN}), "not finite"));
  CHECK(contains(fault_with({.name = "b", .range = {0, 1, true}}), "default outside"));
  CHECK(contains(fault_with({.name = "b", .default_value = 2, .range = {1, 3}}), "origin outside"));
  CHECK(contains(fault_with({.name = "b", .type = integer, .default_value = 0.5}), "whole"));
  CHECK(contains(fault_with({.name = "b", .type = integer, .leading_power = 1}), "leading power"));
  CHECK(contains(fault_with({.name = "b", .type = choice}), "no choices"));
  CHECK(contains(fault_with({.name = "b", .type = choice, .choices = {"x", "x"}}), "repeated"));
  CHECK(contains(fault_with({.name = "b", .type = choice, .default_value = 1, .choices = {"x"}}),
                 "index"));
}
