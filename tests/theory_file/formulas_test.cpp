// What the formulas of a theory file mean, and how the program takes such a file.
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "carillon/plugin/loader.hpp"
#include "support/near.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "theory_file/written.hpp"

namespace carillon::testing {
namespace {

/// The value of a formula in p = 0.3, as the radius of a horizon.
double value_of(const std::string& formula) {
  const Setup setup = written("fixed_metric = '" + static_metric +
                              "'\nparameters.p = { default = 0.3, origin = 0.2 }\n" +
                              "[definitions]\nf = '1 - (10 + x) / r'\nx = '" + formula + "'");
  const auto model = setup.theory->model(setup.point);
  return model->black_hole(setup.point, nullptr)->background().horizon().radius - 10;
}

/// Whether an identity holds: if it does not, the difference is a mass for Phi.
bool is_identity(const std::string& difference, const std::string& definitions = "") {
  const std::string refusal = refusal_of(
      "lagrangian = 'R" + kinetic + "- F[a,b] * F[a,b] + alpha * Phi * (" + difference +
      ")'\n"
      "parameters.alpha.default = 0.1\nfields = { Phi = 'scalar', A = { type = 'vector', "
      "background = '-alpha / r * dt' } }\n"
      "metric = '" +
      static_metric + "'\n[definitions]\nf = '1 - 2 / r + alpha^2 / r^2'\nF = 'exterior(A)'\n" +
      definitions);
  CHECK_MESSAGE((refusal.empty() || contains(refusal, "background of Phi does not solve")),
                refusal);
  return refusal.empty();
}

}  // namespace

TEST_CASE("arithmetic reads as on paper") {
  constexpr double p = 0.3;
  const std::vector<std::pair<std::string, double>> cases{
      {"3/2", 1.5},
      {"-2^2", -4},
      {"2^3^2 / 100", 5.12},
      {"2**-1 − p", 0.2},
      {"8 / 2 / 2 - 1 - 1", 0},
      {"1/2 * p + .5e1 * M", 5.15},
      {"π * p^p", std::numbers::pi * std::pow(p, p)},
      {"sqrt(p) + exp(p) + log(p) + ln(2)", std::sqrt(p) + std::exp(p) + std::log(2 * p)},
      {"sin(p) + 2 * cos(p) + 3 * tan(p) + cot(p)",
       std::sin(p) + 2 * std::cos(p) + 3 * std::tan(p) + 1 / std::tan(p)},
      {"sinh(p) + 2 * cosh(p) + 3 * tanh(p)", std::sinh(p) + 2 * std::cosh(p) + 3 * std::tanh(p)},
      {"asin(p) + 2 * acos(p) + 3 * atan(p)", std::asin(p) + 2 * std::acos(p) + 3 * std::atan(p)},
      {"cos(2 * θ) + 2 * sin(theta)^2 + cos(theta) - χ", 1}};
  for (const auto& [formula, expected] : cases) {
    const std::string shown = formula;
    CHECK_MESSAGE(value_of(formula) == near(expected, 1e-12), shown);
  }
}

TEST_CASE("tensors obey their identities on a charged hole") {
  CHECK(!is_identity("F[a,b] * F[a,b]"));
  CHECK(!is_identity("GaussBonnet - Riemann[a,b,c,d] * Riemann[a,b,c,d]"));
  CHECK(is_identity(
      "GaussBonnet - Riemann[a,b,c,d] * Riemann[a,b,c,d] + 4 * Ricci[μ,ν] * Ricci[μ,ν] - R^2"));
  CHECK(is_identity("F[a,b] * (F[a,b] - nabla(A)[a,b] + nabla(A)[b,a])"));
  CHECK(is_identity("F[a,b] * (F[a,b] + dual(dual(F))[a,b]) + g[a,a] - 4"));
  // Slots follow the alphabet, unless the key gives their order.
  CHECK(is_identity("F[a,b] * (T[a,b] + F[a,b])", "T = 'F[y,x]'"));
  CHECK(is_identity("F[a,b] * (T[a,b] - F[a,b])", "'T[y,x]' = 'F[y,x]'"));
}

TEST_CASE("a folder keeps the text of its theory, and has its fields") {
  ScratchFolder home;
  const std::string theory = "name = 't'  # \"Φ\"\nlagrangian = 'R'\n";
  home.write("t.toml", theory);
  home.write("in.toml", "theory = 't.toml'\n[[modes]]\nl = 2\nm = 0\n[fields]\nr = [5.0]\n");
  const Outcome outcome =
      run_program({"run", "in.toml", "--out", "out"}, {.directory = home.path()});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  CHECK(nlohmann::json::parse(read_file(home.path() / "out/run.json")).at("theory_file") == theory);
  CHECK(contains(read_file(home.path() / "out/studies.bin"), "psi_4"));
}

TEST_CASE("a file reads the same as other systems save it") {
  ScratchFolder home;
  for (const std::string end : {"\r\n", "\r"}) {
    const std::string text =
        "\uFEFFname = 't' # t" + end + "lagrangian = \"\"\"" + end + "R" + end + "\"\"\"" + end;
    CHECK(load_plugin(home.write("T.TOML", text).string()).theory->description().name == "t");
  }
}

TEST_CASE("every command takes a theory file, beside its input file") {
  ScratchFolder home;
  const Surroundings there{.directory = home.path()};
  REQUIRE(run_program({"new-plugin", "bell", "my folder", "--file"}, there).status == 0);
  const auto printed = [&](const std::vector<std::string>& words) {
    const Outcome outcome = run_program(words, there);
    CHECK_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
    return outcome.out;
  };
  CHECK(contains(printed({"plugins", "my folder/bell.toml"}), "the scalar's mass"));
  CHECK(contains(printed({"background", "my folder/example.toml"}), "Phi_charge"));
  // Computed with a separate one-dimensional solver: 0.588127 - 0.092890i.
  CHECK(contains(printed({"run", "my folder/example.toml", "--set", "parameters.spin=0.5", "--set",
                          "modes.family=Phi"}),
                 "0.58812"));
  home.write("my folder/region.toml",
             "theory = 'bell.toml'\n[spectrum]\nm = 2\nfamily = 'axial'\nre_omega = [0.3, "
             "0.45]\nim_omega = [-0.1, 0.0]");
  CHECK(contains(printed({"spectrum", "my folder/region.toml"}), "0.3736716"));

  const Outcome mistaken = run_program({"run", "my folder/bell.toml"}, there);
  CHECK(contains(mistaken.err, "starts with theory = \"bell.toml\""));
  const Outcome missing = run_program({"check", "none.toml"}, there);
  CHECK(missing.status == 2);
  CHECK(contains(missing.err, "the theory file \"none.toml\" does not exist"));
}

}  // namespace carillon::testing
