// Runs with --out that are killed, starved of disk or started twice.
#include <doctest/doctest.h>

#include <array>
#include <csignal>
#include <random>
#include <thread>

#include "program/running.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

struct Resumable {
  [[nodiscard]] Outcome run(std::vector<std::string> before = {},
                            const std::vector<std::string>& after = {}) const {
    before.insert(before.end(), command.begin(), command.end());
    before.insert(before.end(), after.begin(), after.end());
    return run_command(before);
  }

  Outcome finish(const std::vector<std::string>& kept) const {
    Outcome outcome = run();
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    check_sweep_table(outcome.out);
    check_solved_once(out, kept);
    return outcome;
  }

  ScratchFolder scratch;
  fs::path out = scratch.path() / "out";
  fs::path log = scratch.path() / "log";
  std::vector<std::string> command{
      program_path(), "run",       scratch.write("sweep.toml", sweep_input),
      "--out",        out,         "--format",
      "json",         "--threads", "2"};
};

}  // namespace

TEST_CASE_FIXTURE(Resumable, "a run killed at random moments loses no row and solves none twice" *
                                 doctest::test_suite("slow")) {
  std::mt19937 random(20240917);
  constexpr std::array signals{SIGKILL, SIGINT, SIGKILL, SIGTERM};
  std::vector<std::string> kept;
  int kills = 0;
  for (std::size_t round = 0; round < 16 && kept.size() < sweep_rows; ++round) {
    const int signal = signals[round % signals.size()];
    // Some rounds end during start-up, while the folder is claimed or the checkpoint read.
    const std::size_t more = round < 3 ? 0 : random() % 4;
    Running running(command, log);
    running.await_rows(out, kept.size() + more);
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 20'000));
    running.send(signal);
    const int status = running.wait();
    INFO(read_file(log));
    REQUIRE((status == 128 + signal || status == 0));
    kills += status == 0 ? 0 : 1;
    if (status != 0 && signal != SIGKILL && more > 0) {
      CHECK(contains(read_file(log), "the same command resumes"));
    }
    const std::vector<std::string> now = stored_records(out);
    REQUIRE(now.size() >= kept.size());
    REQUIRE(std::equal(kept.begin(), kept.end(), now.begin()));
    kept = now;
  }
  CHECK(kills > 3);
  CHECK_FALSE(kept.empty());

  const Outcome last = finish(kept);
  CHECK(finish(stored_records(out)).out == last.out);
}

TEST_CASE_FIXTURE(Resumable, "a run that fills the disk says so, prints no table, and resumes" *
                                 doctest::test_suite("slow")) {
  const Outcome starved = run({"prlimit", "--fsize=40001"});
  CHECK(starved.status == 3);
  CHECK(starved.out.empty());
  CHECK(contains(starved.err, "cannot write " + (out / "checkpoint.bin").string()));
  CHECK_FALSE(fs::exists(out / "modes.csv"));
  const std::vector<std::string> kept = stored_records(out);
  CHECK_FALSE(kept.empty());
  CHECK(contains(finish(kept).err, "torn or damaged"));
}

TEST_CASE_FIXTURE(Resumable,
                  "a second run and another configuration are refused, but not a rebuild") {
  const std::string library = read_file(plugin_path("gr_kerr"));
  const fs::path plugin = scratch.write("gr_kerr.so", library);
  command.insert(command.end(), {"--set", "theory='" + plugin.string() + "'"});
  // So long that the first run cannot end before it is stopped.
  command.insert(command.end(),
                 {"--set", "parameters.spin.step=0.0001", "--set", "solver.interpolate=false"});
  const auto check_refusal = [&](const std::vector<std::string>& more, const char* words) {
    const Outcome outcome = run({}, more);
    INFO(outcome.err);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK(contains(outcome.err, words));
  };
  {
    Running first(command, log);
    first.await_rows(out, 1);
    first.send(SIGSTOP);
    check_refusal({}, "in use by another run");
  }
  const std::string stored = read_file(out / "checkpoint.bin");
  check_refusal({"--set", "solver.tolerance=1e-8"}, "another configuration");
  CHECK(read_file(out / "checkpoint.bin") == stored);

  scratch.write("gr_kerr.so", library + "rebuilt");
  const std::size_t kept = stored_records(out).size();
  Running resumed(command, log);
  resumed.await_rows(out, kept + 1);
  CHECK(contains(read_file(log), "from another build of the plugin, and hold under this one"));
}

TEST_CASE_FIXTURE(Resumable,
                  "an edited theory file never resumes old rows, and a restored one does") {
  command[2] = scratch.write("in.toml",
                             "theory = 'hole.toml'\n[parameters]\np = 0.3\n"
                             "[[modes]]\nl = 1\nm = 0\nfamily = 'scalar'\n");
  const auto run_with = [&](const std::string& lapse) {
    scratch.write("hole.toml",
                  "name = 'hole'\nfixed_metric = '-f * dt^2 + dr^2 / f + r^2 * (dtheta^2 + "
                  "sin(theta)^2 * dphi^2)'\n[parameters]\np = { default = 0 }\n"
                  "[definitions]\nf = '" +
                      lapse + "'\n");
    return run();
  };
  const Outcome first = run_with("1 - 2 * r^2 / (r^3 + p)");
  REQUIRE_MESSAGE(first.status == 0, first.err);
  const Outcome changed = run_with("1 - 2 * r^2 / (r^3 + 1.000000000001 * p)");
  CHECK(changed.status == 2);
  CHECK(contains(changed.err, "another configuration or theory file"));
  const Outcome restored = run_with("1 - 2 * r^2 / (r^3 + p)");
  CHECK(contains(restored.err, "1 of 1 rows are already"));
  CHECK(restored.out == first.out);
}

TEST_CASE_FIXTURE(Resumable,
                  "spectrum and background resume, and keep their folder to themselves") {
  command[2] = scratch.write("points.toml",
                             "theory = 'gr_kerr'\n[parameters]\nspin = [0.0, 0.1]\n[spectrum]\n"
                             "m = 2\nre_omega = [0.35, 0.42]\nim_omega = [-0.1, -0.08]\n"
                             "family = 'axial'\nhighest_l = 2\n");
  SUBCASE("spectrum") { command[1] = "spectrum"; }
  SUBCASE("background") { command[1] = "background"; }
  const Outcome whole = run();
  REQUIRE_MESSAGE(whole.status == 0, whole.err);
  const std::string table = read_file(out / (command[1] + ".csv"));

  CHECK(run({}, {"--set", "parameters.spin=0.2"}).status == 2);
  CHECK(read_file(out / (command[1] + ".csv")) == table);

  fs::resize_file(out / "checkpoint.bin", fs::file_size(out / "checkpoint.bin") - 5);
  const Outcome resumed = run();
  CHECK(contains(resumed.err, "1 of 2 rows"));
  CHECK(resumed.out == whole.out);
}

}  // namespace carillon::testing
