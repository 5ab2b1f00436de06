// Mistakes in a theory file, and theories that the method cannot treat.
#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "carillon/plugin/loader.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "theory_file/written.hpp"

namespace carillon::testing {
namespace {

const std::string declarations = "\nparameters.alpha = { default = 0 }\nfields.Phi = 'scalar'\n";

/// The file is refused with `cure`, at the place that @ marks in its text.
void expect(std::string text, const std::string& cure, const Settings& settings = {}) {
  const std::size_t at = text.find('@');
  text.erase(at, 1);
  const std::size_t start = text.rfind('\n', at - (at > 0 ? 1 : 0)) + 1;
  const auto starts_letter = [](char byte) { return (byte & 0xC0) != 0x80; };
  const auto column = std::count_if(&text[std::min(start, at)], &text[at], starts_letter) + 1;
  const auto line = std::count(text.data(), &text[at], '\n') + 2;
  const std::string refusal = refusal_of(text, settings);
  INFO(text.substr(0, 300), "\ngives ", refusal);
  CHECK(contains(refusal, "t.toml:" + std::to_string(line) + ":" + std::to_string(column) + ": "));
  CHECK(contains(refusal, cure));
}

void expect_in_lagrangian(const std::string& terms, const std::string& cure) {
  expect("lagrangian = \"R" + kinetic + terms + "\"" + declarations, cure);
}

std::string with_f(const std::string& f, const std::string& more = "") {
  return "fixed_metric = '" + static_metric + more + "'\nparameters.p = { default = 0 }\n" +
         "definitions.f = '" + f + "'\n";
}

std::string repeated(const std::string& part, int count) {
  std::string text;
  for (int k = 0; k < count; ++k) {
    text += part;
  }
  return text;
}

}  // namespace

TEST_CASE("a refusal shows the line, with a caret under the place") {
  CHECK(refusal_of("lagrangian = \"\"\"\n  R + α * Phii\"\"\"" + declarations)
            .ends_with("t.toml:3:11: unknown name \"Phii\"; did you mean Phi?\n"
                       "      R + α * Phii\"\"\"\n"
                       "              ^"));
}

TEST_CASE("effective and scalarised_by are refused where they mean nothing") {
  const std::string start = "lagrangian = 'R" + kinetic + "+ alpha * Phi^2 * GaussBonnet'\n";
  const auto with = [&](const std::string& in_alpha, const std::string& in_phi) {
    return start + "parameters.alpha = { default = 0" + in_alpha + " }\n" +
           "fields.Phi = { type = 'scalar'" + in_phi + " }\n";
  };
  expect(with(", effective = @'yes'", ""), "true or false");
  expect(with(", leading_power = 2, @effective = true", ""), "remove leading_power");
  expect(with("", "") + "parameters.spin = { default = 0, @effective = true }", "first parameter");
  expect(with("", ", scalarised_by = @'beta'"), "is no coupling");
  expect(with("", ", scalarised_by = @'2 +'"), "is not a name");
  expect(with(", effective = true", ", scalarised_by = @'alpha'"), "must not be effective");
  expect(with("", ", scalarised_by = @'alpha'") + "definitions.branch = 1", "rename your own");
}

TEST_CASE("mistakes of syntax get their place and their cure") {
  expect_in_lagrangian("+ 2 @alpha * Phi", "a * is missing; write 2 * alpha");
  expect_in_lagrangian("+ @αΦ", "write alpha * Phi");
  expect_in_lagrangian("+ @alpha(Phi + 1)", "write alpha * (...)");
  expect_in_lagrangian("+ @(Phi + 1", "never closed");
  expect_in_lagrangian("+ Phi@)", "closes nothing");
  expect_in_lagrangian("+ Phi *@", "ends after *");
  expect_in_lagrangian("+ @sin^2(Phi)", "round brackets");
  expect_in_lagrangian("+ @e^Phi", "exp(x)");
  expect_in_lagrangian("+ @Exp[2 * Phi]", "Mathematica");
  expect_in_lagrangian("+ @\\nabla_a Phi", "LaTeX");
  expect_in_lagrangian("+ R_@{ab}", "Ricci[a,b]");
  expect_in_lagrangian("+ Phi@²", "r^2");
  expect_in_lagrangian("+ @1e999", "too large");
  CHECK(contains(refusal_of("lagrangian = \"R + \\alpha \\Phi\""), "LaTeX"));
}

TEST_CASE("mistakes with indices get their place and their cure") {
  expect_in_lagrangian("+ nabla(Phi)[@b]", "the index b is free");
  expect("lagrangian = 'Ricci[@a,b]'", "the Lagrangian must be a scalar");
  expect_in_lagrangian("+ Ricci[a,a] * Ricci[@a,b]", "is free");
  expect_in_lagrangian("+ nabla(Phi)[a] * nabla(Phi)[a] * nabla(Phi)[@a]", "used three times");
  expect_in_lagrangian("+ Riemann@[a,a]", "takes 4 indices");
  expect_in_lagrangian("+ Phi@[a]", "nabla(X)[a]");
  expect_in_lagrangian("+ Ricci * @Ricci", "needs indices on each");
  expect_in_lagrangian("+ nabla(Phi)[a]@^2", "has no powers");
}

TEST_CASE("mistakes in the declarations get their place and their cure") {
  expect("@lagrangain = 'R'", "did you mean lagrangian?");
  expect("lagrangian = 'R + x'\n[definitions]\nx = 'y'\ny = '2 * @x'", "in a circle, x -> y -> x");
  expect("lagrangian = 'R'\n[parameters]\nq = @0.1", "write q = { default = 0 }");
  expect("lagrangian = 'R'\n[parameters]\n@m = { default = 0 }", "is a column");
  expect("lagrangian = 'R'\n[parameters]\n@q = { default = 1, range = [1, 2] }", "its origin");
  expect("lagrangian = 'R'\n[fields]\nΦ = @'scaler'", "did you mean scalar?");
  expect("lagrangian = 'R'\n[definitions]\n@M = '1'", "is built in, and is 1");
  expect("[definitions]\n@lagrangian = 'R'", "move it above the first section");
  expect("lagrangian = 'R'\n[definitions]\nf@(r) = 'r'", "takes no arguments");
  expect("lagrangian = @“R”", "curly quote");
  expect("lagrangian = @'R", "never closed");
  expect("@theory = 'gr_kerr'", "this is an input file");
  expect_in_lagrangian("+ Phi^2 @/ alpha", "another origin");
}

TEST_CASE("what the method cannot do with a Lagrangian is refused by name") {
  const Settings on{{"alpha", 0.1}};
  const auto with = [](const std::string& terms) {
    return "lagrangian = '@R" + kinetic + terms + "'" + declarations;
  };
  expect("lagrangian = 'R + Phi^2'\nfields.@Phi = 'scalar'", "Phi has no kinetic term");
  expect("lagrangian = '@R^2'", "the metric has no kinetic term");
  expect_in_lagrangian("+ Phi * @box(R)", "too high an order");
  expect_in_lagrangian("+ Phi^2 / @r", "breaks covariance");
  expect(with("- 2 * alpha"), "cosmological constant", on);
  expect(with("+ 0.1 * Phi * GaussBonnet"), "does not solve the equations at the origin");
  expect(with("+ 0.1 * Phi * Pontryagin"), "are coupled");
  CHECK(contains(refusal_of("lagrangian = 'R" + kinetic + "+ alpha * Phi'" + declarations, on),
                 "feels a force"));
  CHECK(contains(
      refusal_of("lagrangian = 'R" + kinetic + "+ alpha * Phi * (R + GaussBonnet)'" + declarations,
                 on),
      "Einstein frame"));
}

TEST_CASE("what the method cannot do with a metric is refused by name") {
  const auto refusal = [](const std::string& f, const std::string& more = "") {
    return refusal_of(with_f(f, more), {{"p", 1.3}});
  };
  expect(with_f("1 - 2 / r + p * @t"), "must be stationary");
  expect(with_f("1 - 2 / r + p * cos(@φ)"), "must be axisymmetric");
  expect(with_f("1 - 2 / r", " + @dt"), "one differential");
  CHECK(refusal("1 - 2 / r - p / r^2").empty());
  CHECK(contains(refusal("1 - 2 * r^2 / (r^3 + p)"), "has no horizon"));
  CHECK(contains(refusal("1 - 2 / r + p / (r - 3)"), "it is singular at r = 3"));
  CHECK(contains(refusal("(1 - 2 / r) * (1 + p / (r - 3)^2)"),
                 "singular outside its horizon, near r = 3"));
  CHECK(contains(refusal("1 - 2 / r", " - 50 * p * sin(theta)^4 * dphi^2 / r"),
                 "singular outside its horizon"));
  CHECK(refusal("1 - 2 / r - p * r^2 / 100").empty());
  CHECK(contains(refusal("1 - 2 / r - p * r^2 / 10"), "past the Nariai limit"));
  CHECK(contains(refusal("1 - 2 / r + p * r^2 / 100"), "not asymptotically flat"));
  CHECK(contains(refusal("1 - 2 / r + p / cosh(r - 8)^2"), "a formula overflows"));
  CHECK(contains(refusal("1 - 2 / r + p * log(r) / r"), "not asymptotically flat"));
  CHECK(contains(refusal("1 - 2 / r", " + p * dt * dr / r"), "not circular"));
  CHECK(contains(refusal("1 - 2 / r", " - p * dt^2 / r^2"), "throat of a wormhole"));
  CHECK(contains(refusal("1 - 2 / r - p * chi^2 / r^3"), "lies at one r"));
  CHECK(contains(refusal("1 - 2 / r", " - p * f * chi^2 * dt^2 / r^3"),
                 "surface gravity changes with latitude"));
  CHECK(contains(refusal("1 - 2 / r", " + p * sin(theta)^2 * dphi^2"), "singular on the axis"));
  CHECK(contains(refusal("1 - 2 / r", " - sin(theta)^2 * dt * dphi / r"),
                 "not spherical at the origin"));
  CHECK(contains(
      refusal_of("lagrangian = 'R'\n" + with_f("1 - 2 / r + p / r^2").substr(6), {{"p", 0.1}}),
      "does not solve the field equations"));
}

TEST_CASE("a metric whose mass is not 1 gets a warning") {
  const Setup setup = written(with_f("1 - (2 + p) / r + 0.3 / r^2"));
  CHECK(setup.theory->caution({0}).empty());
  CHECK(contains(setup.theory->caution({1}), "gives the mass 1.5"));
}

TEST_CASE("a horizon is found however near it is to the next, and no further") {
  const std::string hayward = with_f("1 - 2 * r^2 / (r^3 + p)");
  CHECK(refusal_of(hayward, {{"p", 32.0 / 27 - 1e-6}}).empty());
  CHECK(contains(refusal_of(hayward, {{"p", 32.0 / 27 + 1e-6}}), "has no horizon"));
}

TEST_CASE("fields that no one asymptotic factor fits give no number") {
  const auto failure = [](const std::string& terms) {
    const ModeResult mode =
        written("lagrangian = 'R - nabla(Psi)[a] * nabla(Psi)[a] / 2" + kinetic + terms + "'" +
                    declarations + "fields.Psi = 'scalar'",
                {{"alpha", 0.01}})
            .mode({2, 2, 0, "Phi"}, 1e-4);
    CHECK(mode.status == Status::failed);
    return mode.message;
  };
  CHECK(contains(failure("- alpha * (Phi + Psi)^2"), "mixes with Psi at infinity"));
  CHECK(contains(failure("- alpha * Phi^2 + 50 * alpha * Phi * R"), "Einstein frame"));
}

TEST_CASE("depth, length and cost have limits") {
  const auto refusal = [](const std::string& terms, const std::string& more = "") {
    return refusal_of("lagrangian = 'R + " + terms + "'\n" + more);
  };
  CHECK(contains(refusal(repeated("(", 5000) + "R"), "nested past the limit of 50"));
  CHECK(contains(refusal(repeated("-", 5000) + "R"), "nested past the limit of 50"));
  CHECK(contains(refusal(repeated("R + ", 20000) + "R"), "limit of 65536 bytes"));
  CHECK(contains(refusal("R", repeated("a.", 20000) + "a = 1"), "nested past the limit of 50"));
  CHECK(contains(refusal("Riemann[a,b,c,d] * Riemann[e,f,h,i] * Riemann[j,k,l,m]"),
                 "the limit is 8"));
  CHECK(contains(
      refusal(repeated("Riemann[a,b,c,d] * Riemann[c,d,e,f] * Riemann[e,f,a,b] + ", 200) + "R"),
      "limit of 500000 operations"));
  std::string chain = "[definitions]\nx0 = 'R'\n";
  for (int k = 1; k < 150; ++k) {
    chain += "x" + std::to_string(k) + " = '1 + x" + std::to_string(k - 1) + "'\n";
  }
  std::string powers = "[definitions]\nT0 = 'Riemann'\n";
  for (int k = 1; k <= 20; ++k) {
    powers += "T" + std::to_string(k) + " = 'T" + std::to_string(k - 1) +
              "[a,e,c,f] * Riemann[b,e,d,f]'\n";
  }
  CHECK(contains(refusal("T20[a,b,a,b]", powers), "limit of 10000 different operations"));
  CHECK(contains(refusal("x149", chain), "nested past the limit of 200"));
}

TEST_CASE("a damaged example is a theory, or is refused with a place and a caret") {
  const std::vector<std::string> parts{"(",  ")",  "[a]",    "[",  "^", "*",    "-",
                                       "0",  "\"", "\n",     "\\", "Φ", "\xFF", "r",
                                       "dt", "R",  "nabla(", ",",  "=", "1e300"};
  std::mt19937 random(16);
  int accepted = 0;
  int refused = 0;
  for (const char* name : {"hayward", "einstein_dilaton", "kerr_sen", "derivative_coupling"}) {
    const std::string whole =
        read_file(source_tree() / "examples/theories" / (std::string(name) + ".toml"));
    for (int trial = 0; trial < 75; ++trial) {
      std::string text = whole;
      const std::size_t at = random() % text.size();
      const std::size_t removed = random() % 3;
      text.replace(at, removed, parts[random() % parts.size()]);
      try {
        accepted += load_plugin(saved(text)).theory ? 1 : 0;
      } catch (const PluginError& error) {
        const std::string_view message = error.what();
        CHECK_MESSAGE((contains(message, "t.toml:") && message.ends_with("^")), message);
        ++refused;
      }
    }
  }
  CHECK(accepted > 30);
  CHECK(refused > 100);
}

}  // namespace carillon::testing
