// The host on a plugin that is no theory of gravity, and whose spectrum is known exactly.
#include <random>

#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"
#include "support/two_wells.hpp"

namespace carillon::testing {

TEST_CASE("the toy's modes have their labels and honest errors, at random points") {
  std::mt19937 random(20240917);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 12; ++trial) {
    const int l = below(4);
    const ModeLabel label{l, below(2 * l + 1) - l, below(3), below(2) == 0 ? "shallow" : "deep"};
    const double turn = 0.0047 * below(100) - 0.13;
    const double coupling = 0.0031 * below(100) + 0.1;
    INFO(label.family, " ", l, " ", label.m, " ", label.n, " at ", turn, ", ", coupling);
    check_honest(Setup("two_wells", {{"turn", turn}, {"coupling", coupling}}).mode(label, 1e-8),
                 two_wells_frequency(label, turn, coupling));
  }
}

// With a large m, omega races along while its eigenfunction hardly changes.
TEST_CASE("omega's distance from its prediction limits steps that the eigenfunction allows") {
  const ModeLabel label{14, 14, 0, "shallow"};
  const Setup toy("two_wells", {{"turn", 0.3}, {"coupling", 0.4}});
  std::string decisions;
  check_honest(
      solve_mode(*toy.theory, {label}, toy.point,
                 {.trace = [&](const TraceEvent& event) { decisions += event.decision + "\n"; }}),
      two_wells_frequency(label, 0.3, 0.4));
  CHECK_MESSAGE(contains(decisions, "omega against its prediction"), decisions);
}

TEST_CASE("a label goes round an avoided crossing, whatever the user's step") {
  for (const double coupling : {0.4, 0.15}) {
    const Setup toy("two_wells", {{"coupling", coupling}});
    for (const char* family : {"shallow", "deep"}) {
      const ModeLabel label{1, 1, 0, family};
      for (const std::vector<double>& turns :
           {std::vector{1.0}, {0.37, 1.0}, {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0}}) {
        INFO(family, " with coupling ", coupling, " in ", turns.size(), " steps");
        check_honest(toy.sweep({label}, turns, {}).back(), two_wells_frequency(label, 1, coupling));
      }
    }
  }
}

// The lower eigenvalue moves by -coupling^2 / (2 - 4 turn).
TEST_CASE("the toy's shift is that of second-order perturbation theory") {
  const double turn = 0.13;
  const Shift shift =
      Setup("two_wells", {{"turn", turn}}).shift({2, 1, 0, "shallow"}, "coupling", 1e-5);
  const double exact = -0.25 / (2 * std::sqrt(6.75 + 4 * turn)) / (2 - 4 * turn);
  CHECK(shift.value == near(exact, shift.error));
}

TEST_CASE("a point that fails in mid-sweep is named, and the other rows are kept") {
  const ModeLabel label{2, -1, 0, "shallow"};
  const std::vector<double> turns{0.2, 0.3, 0.4};
  const auto rows = Setup("two_wells", {{"pothole", 1}}).sweep({label}, turns, {});
  check_honest(rows[0], two_wells_frequency(label, 0.2, 0));
  CHECK(rows[1].status == Status::failed);
  check_honest(rows[2], two_wells_frequency(label, 0.4, 0));

  ScratchFolder folder;
  const std::string input = "theory = '" + test_plugin_path("two_wells").string() +
                            "'\n[parameters]\nturn = [0.2, 0.3, 0.4]\npothole = 1\n"
                            "[[modes]]\nl = 2\nm = -1\n";
  const Outcome outcome = run_program({"run", folder.write("in.toml", input)});
  CHECK(outcome.status == 1);
  CHECK_MESSAGE(contains(outcome.err, "(2, -1, 0) shallow at turn = 0.3"), outcome.err);
  CHECK(contains(outcome.err, "pothole here"));
  CHECK_FALSE(contains(outcome.err, "turn = 0.4"));
}

}  // namespace carillon::testing
