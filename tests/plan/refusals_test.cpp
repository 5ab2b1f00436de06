// Bad input is refused with its line, its key and a cure.
#include "plan/reading.hpp"

using namespace carillon;
using namespace carillon::testing;

namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

void check_mode_refused(const std::string& entries, int line, const std::string& words) {
  check_refused("theory = 'declared_only'\n[[modes]]\n" + entries, line, words);
}

}  // namespace

TEST_CASE("an unknown name is answered with the nearest known one") {
  check_refused("theory = 'declared_olny'", 1, "did you mean \"declared_only\"");
  check_refused("Theory = 'declared_only'", 1, "did you mean \"theory\"");
  check_refused(opening + "[Solver]", 5, "did you mean \"solver\"");
  check_refused(opening + "family = 'Even'", 5, "did you mean \"even\"");
  check_refused(opening + "N = 1", 5, "did you mean \"n\"");
  check_entry_refused("parameters", "trun = 0.5", "did you mean \"turn\"");
  check_entry_refused("parameters", "shape = 'rund'", "did you mean \"round\"");
  check_entry_refused("parameters", "turn = { form = 0, to = 1 }", "did you mean \"from\"");
  check_entry_refused("solver", "tol = 1e-8", "did you mean \"tolerance\"");
  check_entry_refused("units", "mass = 62", "did you mean \"solar_masses\"");
  check_entry_refused("solver", "zzz = 1", "the keys here are: tolerance, ");
}

TEST_CASE("kinds are read, and what does not fit a kind is refused") {
  const Plan plan = plan_of(opening + "family = 'even'\nkind = ['bound', 'mirror']");
  REQUIRE(plan.modes.size() == 2);
  CHECK(plan.modes[0].label.kind == ModeKind::bound);
  CHECK(plan.modes[1].label.kind == ModeKind::mirror);
  check_refused(opening + "kind = 'bond'", 5, "did you mean \"bound\"");
  check_refused(opening + "kind = ['bound', 'bound']", 5, "listed twice");
  check_refused(opening + "kind = 'mirror'\nguess = [0.3, -0.1]", 6, "has Re omega < 0");
  check_refused(opening + "kind = 'bound'\n[shift]\nparameter = 'load'", 6, "has no shift");
}

TEST_CASE("a key in the wrong section is sent to the right one") {
  check_refused(opening + "turn = 0.5", 5, "belongs under [parameters]");
  check_refused("tolerance = 1e-3\n" + opening, 1, "belongs under [solver]");
  check_refused("[parameters]\ntheory = 'declared_only'", 2, "at the top of the file");
}

TEST_CASE("what is missing is named") {
  CHECK(contains(refusal_of(""), "in.toml: the key \"theory\" is missing"));
  CHECK(contains(refusal_of("theory = 'declared_only'"), "add a section [[modes]]"));
  check_mode_refused("l = 2", 2, "the key \"m\" is missing");
  check_entry_refused("parameters", "turn = { from = 0, to = 0.5 }", "\"step\" is missing");
  check_entry_refused("parameters", "turn = []", "the list is empty");
  check_refused(opening + "[units]\nredshift = 1", 5, "\"solar_masses\" is missing");
}

TEST_CASE("no value is taken for one of another type") {
  check_refused("theory = 3", 1, "expected a name in quotes, but found the number 3");
  check_refused("solver = 3\n" + opening, 1, "a section headed [solver]");
  check_refused(opening + "[[solver]]", 5, "a section headed [solver]");
  check_mode_refused("l = 2.5\nm = 2", 3, "modes.l: expected an integer");
  check_mode_refused("l = 2\nm = true", 4, "modes.m: expected an integer");
  check_entry_refused("parameters", "turn = '0.5'", "no quotes");
  check_entry_refused("parameters", "turn = false", "expected a number");
  check_entry_refused("parameters", "turn = 2020-01-02", "expected a number");
  check_entry_refused("parameters", "turn = [[0.1]]", "expected a number");
  check_entry_refused("parameters", "order = 1.5", "expected an integer");
  check_entry_refused("parameters", "shape = 0", "(round, flat)");
  check_entry_refused("solver", "parity_split = 1", "true or false");
  check_entry_refused("solver", "interpolate = 0", "true or false");
  check_entry_refused("solver", "effort = 0", "must be above 0");
  for (const std::string guess : {"0.37", "'0.37'", "'0.37-0.08'", "'0,37-0,08i'", "'1--2i'",
                                  "'nan-1i'", "'0.37 0.08i'", "[1, 2, 3]"}) {
    check_refused(opening + "guess = " + guess, 5, "a complex number");
  }
}

TEST_CASE("a value out of range is refused with the range") {
  for (const std::string turn : {"1", "-1.0", "[0.5, 1.5]", "{ from = 0, to = 1, step = 0.5 }"}) {
    check_entry_refused("parameters", "turn = " + turn, "keep to -1 < turn < 1");
  }
  check_entry_refused("parameters", "turn = nan", "nan is not a finite number");
  check_entry_refused("parameters", "load = inf", "inf is not a finite number");
  check_entry_refused("parameters", "load = -0.1", "keep to load >= 0");
  check_entry_refused("parameters", "order = 5", "keep to 1 <= order <= 4");
  check_entry_refused("solver", "tolerance = 0", "between 0 and 1");
  check_entry_refused("solver", "tolerance = 1e8", "between 0 and 1");
  check_entry_refused("solver", "contour_angle = 90", "between -90 and 90");
  check_entry_refused("solver", "extra_horizon_powers = [1, 1]", "4 fields: a, b, c, d");
  check_entry_refused("units", "solar_masses = 0", "above 0");
  check_entry_refused("shift", "parameter = 'turn'", "has no shift; name one of: load");
  check_entry_refused("diagnostics", "orders = [8, 5]", "the orders must rise");
  check_entry_refused("fields", "chi = 1.5\nr = 3", "-1 <= chi <= 1");
  check_entry_refused("fit", "parameter = 'order'", "not a real parameter");
  check_entry_refused("fit", "degree = 2\n[parameters]\nturn = [0.1, 0.2, 0.3]", "needs 4 values");
  check_entry_refused("spectrum", "re_omega = [1, 1]\nm = 0", "the two ends are equal");
}

TEST_CASE("a label that no mode has is refused") {
  check_mode_refused("l = 2\nm = -3", 4, "|m| <= l");
  check_mode_refused("l = 1\nm = 1", 3, "keep to l >= 2, or set family to one of: soft");
  check_mode_refused("l = -1\nm = 0\nfamily = 'soft'", 3, "keep to l >= 0");
  check_refused(opening + "n = -1", 5, "n >= 0");
  check_refused(opening + "guess = [-0.3, -0.1]", 5, "Re omega > 0");
  check_refused(opening + "guess = [0.3, -0.1]\nn = [0, 1]", 5, "for one l, m and n");
}

TEST_CASE("the theory's objection names the point") {
  check_refused(opening + "[parameters]\nturn = [0.1, 0.6]\nload = 60", 5,
                "refuses turn = 0.6, load = 60: so heavy a hole");
}

TEST_CASE("a step of zero or of the wrong sign is refused") {
  check_entry_refused("parameters", "turn = { from = 0, to = 0.5, step = 0 }", "step of zero");
  check_entry_refused("parameters", "turn = { from = 0.5, to = 0, step = 0.1 }", "write -0.1");
  check_entry_refused("parameters", "turn = { from = 0, to = 0.5, step = 0.1, points = 3 }",
                      "not both");
}

TEST_CASE("a bad override is named in place of a line") {
  const auto refusal = [](const std::string& text) { return refusal_of(opening, {text}); };
  CHECK(refusal("parameters.turn=2").starts_with("--set parameters.turn=2: parameters.turn: 2 is"));
  CHECK(contains(refusal("turn=0.5"), "write parameters.turn"));
  CHECK(contains(refusal("parameters.turn"), "write section.key=value"));
  CHECK(contains(refusal("parameters.turn="), "the value is missing"));
  CHECK(contains(refusal("parameters.turn=0,5"), "write 0.5"));
  CHECK(contains(refusal("parameters.turn=nan"), "not a finite number"));
  CHECK(contains(refusal("modes.n=1\nmodes.l=3"), "write section.key=value"));
}

TEST_CASE("input past a limit is refused") {
  CHECK(contains(refusal_of(opening + std::string(limits::file_bytes, '#')), "larger than"));
  check_refused(repeated("a.", 100'000) + "a = 1", 1, "nested past the limit");
  check_refused("[" + repeated("'a'.", 100'000) + "a]", 1, "nested past the limit");
  check_refused("a = " + repeated("[\n", 100'000), 9, "nested past the limit");
  check_refused("a = " + repeated("{a=", 100'000), 1, "nested past the limit");
  check_refused("a = [" + repeated("1,", limits::values) + "]", 1, "more values than the limit");
  check_entry_refused("parameters", "turn = { from = 0, to = 0.5, step = 1e-300 }", "the limit");
  check_entry_refused("parameters", "load = { from = -1e308, to = 1e308, step = 1 }", "too wide");
  check_entry_refused("parameters",
                      "load = { from = 0, to = 1, points = 1000 }\n"
                      "turn = { from = 0, to = 0.5, points = 101 }",
                      "101000 points");
  check_mode_refused(
      "l = 2\nm = 2\nn = [0, 1, 2, 3, 4, 5]\n[parameters]\nload = {from=0, to=1, points=100000}", 2,
      "more rows than the limit");
  check_mode_refused("l = 41\nm = 0", 3, "l <= 40");
  check_mode_refused("l = 9223372036854775807\nm = 0", 3, "out of range");
  check_refused(opening + "n = 21", 5, "n <= 20");
  check_entry_refused("solver", "radial_degree = 100000", "the limits are 2 and 160");
  check_entry_refused("spectrum", "re_omega = [200, 300]\nim_omega = [-1, 0]\nm = 2", "not Hz");
}

TEST_CASE("a fixed resolution is refused if its matrix would not fit") {
  // Four fields, with l from 2 to 62 and 101 coefficients each: 24644, or half that with parity.
  const std::string resolution = "radial_degree = 100\nangular_width = 60\n";
  check_entry_refused("solver", resolution, "12322 unknowns");
  check_entry_refused("solver", resolution + "parity_split = false", "9.7 GB");
  CHECK(plan_of(opening + "[solver]\nradial_degree = 97\nangular_width = 60").solver.radial_degree);
}
