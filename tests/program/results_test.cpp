// What the solving commands print, and where.
#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

using namespace carillon::testing;

namespace {

const std::string kerr = "theory = 'gr_kerr'\n[[modes]]\nl = 2\nm = 2\nfamily = 'polar'\n";

std::string unsolvable() {
  return "theory = '" + test_plugin_path("declared_only").string() +
         "'\n[[modes]]\nl = 3\nm = -1\n";
}

Outcome run_on(const std::string& text, std::vector<std::string> arguments) {
  ScratchFolder folder;
  arguments.push_back(folder.write("mon étude/in put.toml", text));
  return run_program(arguments);
}

nlohmann::json rows_of(const Outcome& outcome) {
  return nlohmann::json::parse(outcome.out).at("rows");
}

std::complex<double> omega_of(const nlohmann::json& row) {
  return {row.at("re_omega").get<double>(), row.at("im_omega").get<double>()};
}

}  // namespace

TEST_CASE("run prints the Schwarzschild fundamental under its conventions") {
  const Outcome outcome = run_on(kerr, {"run"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  for (const char* words : {"exp(-i omega t + i m phi)", "J / M^2", "counter-rotating", "0.373671",
                            "-0.088962", "converged"}) {
    CAPTURE(outcome.out);
    CHECK(contains(outcome.out, words));
  }
}

TEST_CASE("a remnant of 62 solar masses and spin 0.67 rings at 270.93 Hz for 3.731 ms") {
  const Outcome outcome = run_on(kerr + "[units]\nsolar_masses = 62",
                                 {"run", "--format", "json", "--set", "parameters.spin=0.67"});
  const auto row = rows_of(outcome).at(0);
  CHECK(row.at("frequency_hz").get<double>() == near(270.93, 0.005));
  CHECK(row.at("damping_time_s").get<double>() == near(3.731e-3, 0.0005e-3));
  CHECK(row.at("quality_factor").get<double>() == near(std::numbers::pi * 270.93 * 3.731e-3, 5e-4));
}

TEST_CASE("the folder of --out gets the CSV that is printed") {
  const ScratchFolder folder;
  const Outcome outcome = run_on(kerr, {"run", "--format", "csv", "--out", folder.path() / "new"});
  CHECK(
      outcome.out.starts_with("theory,l,m,n,family,spin,re_omega,im_omega,error,kind,im_error,"
                              "interpolated,status,message\ngr_kerr,2,2,0,polar,0.0,0.373671"));
  CHECK(read_file(folder.path() / "new/modes.csv") == outcome.out);
}

TEST_CASE("an inaccurate row keeps its value, is named in a warning, and gives status 1") {
  const std::string coarse = kerr + "[solver]\nradial_degree = 10\ntolerance = 1e-12";
  const Outcome outcome = run_on(coarse, {"run", "--format", "json"});
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.err, "warning: (l, m, n) = (2, 2, 0) polar at spin = 0 is inaccurate"));
  const auto row = rows_of(outcome).at(0);
  CHECK(row.at("status") == "inaccurate");
  CHECK(omega_of(row) ==
        near(carillon::test::leaver_frequency(-2, 2, 2, 0, 0), row.at("error").get<double>()));
  CHECK(run_on(coarse, {"run", "--quiet"}).err.empty());
}

TEST_CASE("an exception in a plugin fails its rows, each named with its reason") {
  const Outcome outcome = run_on(unsolvable() + "[parameters]\nturn = 0.25\nload = [0, 20]",
                                 {"run", "--format", "json", "--quiet"});
  CHECK(outcome.status == 1);
  CHECK(
      contains(outcome.err, "error: (l, m, n) = (3, -1, 0) odd at turn = 0.25, load = 20 failed"));
  const auto rows = rows_of(outcome);
  REQUIRE(rows.size() == 4);
  for (const auto& row : rows) {
    const std::string message = row.at("message");
    CHECK(row.at("status") == "failed");
    CHECK(row.at("re_omega").is_null());
    CHECK(contains(message, "only a declaration"));
    CHECK(contains(message, "no longer small") == (row.at("load") == 20));
  }
}

TEST_CASE("a flood of failures is cut short on standard error, but not in the results") {
  const Outcome outcome =
      run_on(unsolvable() + "[parameters]\nturn = { from = 0, to = 0.5, points = 50 }",
             {"run", "--format", "json"});
  CHECK(rows_of(outcome).size() == 100);
  CHECK(contains(outcome.err, "80 more rows failed"));
}

TEST_CASE("progress is drawn on a terminal, unless the run is quiet") {
  ScratchFolder folder;
  folder.write("in.toml", unsolvable());
  const auto on_terminal = [&](const std::string& flags) {
    const std::string command = "\"$PROGRAM\" run in.toml " + flags;
    return run_command({"script", "--quiet", "--command", command, "/dev/null"},
                       {folder.path(), {"PROGRAM=" + program_path().string(), "SHELL=/bin/sh"}})
        .out;
  };
  CHECK(contains(on_terminal(""), "2 of 2 rows"));
  CHECK_FALSE(contains(on_terminal("--quiet"), "of 2 rows"));
}

TEST_CASE("background gives Kerr's horizon at each point") {
  const Outcome outcome =
      run_on("theory = 'gr_kerr'\n[parameters]\nspin = [0.6, 0]", {"background", "--format=json"});
  CHECK(outcome.status == 0);
  const auto rows = rows_of(outcome);
  // At spin 0.6 the horizon lies at r = 1.8.
  CHECK(rows.at(0).at("area").get<double>() == near(8 * std::numbers::pi * 1.8, 1e-8));
  CHECK(rows.at(0).at("horizon_angular_velocity").get<double>() == near(0.6 / 3.6, 1e-8));
  CHECK(rows.at(1).at("surface_gravity").get<double>() == near(0.25, 1e-8));
}

TEST_CASE("spectrum lists the root in its rectangle") {
  const Outcome outcome = run_on(
      "theory = 'gr_kerr'\n[spectrum]\nm = 2\nfamily = 'axial'\n"
      "re_omega = [0.3, 0.45]\nim_omega = [-0.15, 0.05]",
      {"spectrum", "--format", "json"});
  CHECK(outcome.status == 0);
  const auto rows = rows_of(outcome);
  REQUIRE(rows.size() == 1);
  CHECK(omega_of(rows[0]) == near({0.37367168, -0.08896232}, 2e-8));
  CHECK(rows[0].at("stability") == "damped");
  CHECK(rows[0].at("leading_l") == 2);
}

TEST_CASE("spectrum and background name the point at which they fail") {
  const std::string text =
      unsolvable() + "[spectrum]\nm = 0\nre_omega = [0, 1]\nim_omega = [-1, 0]";
  for (const std::string command : {"spectrum", "background"}) {
    const Outcome outcome = run_on(text, {command, "--format", "json"});
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.err, "at turn = 0 failed"));
    CHECK(rows_of(outcome).at(0).at("status") == "failed");
  }
}
