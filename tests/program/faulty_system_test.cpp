// The program on machines whose file system, scheduler or OpenBLAS is not like the developer's.
#include <doctest/doctest.h>

#include <cerrno>
#include <csignal>

#include "program/running.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

using Words = std::vector<std::string>;

/// tests/mocks/faulty_system.cpp says what a setting does. Without gnuplot a run is quicker.
Surroundings mocked(const std::string& setting) {
  return {.environment = {"LD_PRELOAD=" + (build_tree() / "tests/faulty_system.so").string(),
                          "ASAN_OPTIONS=verify_asan_link_order=0", "PATH=/nowhere", setting}};
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

struct SmallRun {
  [[nodiscard]] Outcome run(const Surroundings& surroundings, const Words& more = {}) const {
    Words arguments{"run", fixtures / "finished.toml", "--format", "csv"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return run_program(arguments, surroundings);
  }
  [[nodiscard]] Outcome store(const std::string& setting) const {
    return run(mocked(setting), {"--out", out});
  }
  /// Of what that library or function allocates. Any other leak still counts.
  void allow_leaks(Surroundings& surroundings, const std::string& source) {
    surroundings.environment.push_back("LSAN_OPTIONS=print_suppressions=0:suppressions=" +
                                       scratch.write("leaks", "leak:" + source + "\n").string());
  }

  fs::path fixtures = source_tree() / "tests/run/data/release_1";
  ScratchFolder scratch;
  fs::path out = scratch.path() / "out";
};

}  // namespace

TEST_CASE_FIXTURE(SmallRun, "a quota that shows at close fails the run, and the old file stays") {
  fs::copy(fixtures / "finished", out);
  for (const std::string name : {"checkpoint.bin", "run.json", "modes.csv", "report.html"}) {
    CAPTURE(name);
    const std::string before = read_file(out / name);
    const Outcome outcome = store("MOCK_CLOSE=" + name + ".part");
    CHECK(outcome.status == 3);
    CHECK(contains(outcome.err, name + ".part: Disk quota exceeded"));
    CHECK(read_file(out / name) == before);
    CHECK_FALSE(fs::exists(out / ("." + name + ".part")));
  }
  if (fs::exists(build_tree() / "lib/carillon/hdf5.module")) {
    const std::string before = read_file(out / "modes.h5");
    // HDF5 never frees a file that it has failed to close.
    Surroundings full = mocked("MOCK_CLOSE=modes.h5");
    allow_leaks(full, "libhdf5");
    const Outcome outcome = run(full, {"--out", out});
    CHECK_MESSAGE(outcome.status == 3, outcome.err);
    CHECK(contains(outcome.err, "cannot write " + (out / "modes.h5").string()));
    CHECK(read_file(out / "modes.h5") == before);
  }
}

TEST_CASE_FIXTURE(SmallRun,
                  "a quota that shows at close is heard of the checkpoint and of stdout") {
  const Outcome stored = store("MOCK_CLOSE=checkpoint.bin");
  CHECK(stored.status == 3);
  CHECK(contains(stored.err, "checkpoint.bin: Disk quota exceeded"));

  const Outcome printed = run_command(
      {"/bin/sh", "-c", R"("$0" plugins > "$1")", program_path(), scratch.path() / "listing"},
      mocked("MOCK_CLOSE=listing"));
  CHECK(printed.status == 3);
  CHECK(contains(printed.err, "cannot write the results to standard output"));
}

TEST_CASE_FIXTURE(SmallRun, "a file system with no locks earns one warning") {
  for (const int error : {ENOSYS, ENOTSUP, ENOLCK, 524}) {
    const Outcome outcome = store("MOCK_FLOCK=" + std::to_string(error));
    CHECK_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(occurrences(outcome.err, "has no locks") == 1);
    CHECK(read_file(out / "modes.csv") == outcome.out);
  }
  const Outcome broken = store("MOCK_FLOCK=" + std::to_string(EIO));
  CHECK(broken.status == 3);
  CHECK(contains(broken.err, "cannot lock"));
}

TEST_CASE_FIXTURE(SmallRun, "a kill while a folder changes hands loses no row") {
  fs::copy(fixtures / "finished", out);
  const std::vector<std::string> rows = stored_records(out);
  for (const std::string name : {"checkpoint.bin", "run.json", "modes.csv"}) {
    CAPTURE(name);
    CHECK(store("MOCK_KILL=" + name).status == 128 + SIGKILL);
    CHECK(stored_records(out) == rows);
  }
  const Outcome last = run({}, {"--out", out});
  CHECK(contains(last.err, "4 of 4 rows"));
  CHECK(stored_records(out) == rows);
}

TEST_CASE_FIXTURE(SmallRun, "each build of OpenBLAS is entered as it allows, for the same rows") {
  const Words threads{"--threads", "3"};
  const std::string rows = run({}, threads).out;
  const Outcome serial = run(mocked("MOCK_BLAS=serial"), threads);
  CHECK(serial.out == rows);
  CHECK(occurrences(serial.err, "serial build") == 1);
  CHECK(run(mocked("MOCK_BLAS=serial"), {"--threads", "1"}).err.empty());
  const Outcome openmp = run(mocked("MOCK_BLAS=openmp"), threads);
  CHECK(openmp.out == rows);
  CHECK(openmp.err == "");
}

TEST_CASE_FIXTURE(SmallRun, "the tasks of a plain srun refuse to repeat the run") {
  const auto under = [&](Words environment) {
    return run({.environment = std::move(environment)}, {"--set", "parameters.spin=0"});
  };
  for (const char* task : {"SLURM_PROCID=0", "SLURM_PROCID=2"}) {
    const Outcome outcome = under({"SLURM_STEP_NUM_TASKS=3", task});
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK(contains(outcome.err, "one of 3 processes"));
    CHECK(contains(outcome.err, "srun -n 1 -c"));
  }
  CHECK(under({"SLURM_STEP_NUM_TASKS=3", "CARILLON_MPI=0"}).status == 0);
  CHECK(under({"SLURM_STEP_NUM_TASKS=1"}).status == 0);
  // A batch script, and a shell under `srun --pty`.
  CHECK(under({"SLURM_NTASKS=3", "SLURM_PROCID=0"}).status == 0);
  CHECK(under({"SLURM_STEP_NUM_TASKS=3", "SLURM_PROCID=0", "SLURM_PTY_PORT=1"}).status == 0);
}

}  // namespace carillon::testing
