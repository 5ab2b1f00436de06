// The program under mpirun, on this machine alone: shared memory and the loopback interface.
#include <doctest/doctest.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "program/running.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

using Words = std::vector<std::string>;

bool without_mpi() { return !fs::exists(build_tree() / "lib/carillon/mpi.module"); }

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Open MPI does not run as root, so root runs it as nobody, on a copy that nobody can read.
struct Installed {
  Installed() {
    for (const fs::path part :
         {"bin/carillon", "lib/carillon/gr_kerr.so", "lib/carillon/readers/toml.so",
          "lib/carillon/hdf5.module", "lib/carillon/mpi.module"}) {
      if (fs::exists(build_tree() / part)) {
        fs::create_directories((root / part).parent_path());
        fs::copy_file(build_tree() / part, root / part);
      }
    }
    if (geteuid() == 0) {
      REQUIRE(run_command({"chown", "-R", "65534:65534", root}).status == 0);
      user = {"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"};
    }
  }

  /// Open MPI leaks by design, which is not for a sanitized build to report.
  [[nodiscard]] Words mpirun(int ranks) const {
    return user + Words{"env",
                        "-C",
                        root,
                        "HOME=" + root.string(),
                        "TMPDIR=" + root.string(),
                        "ASAN_OPTIONS=detect_leaks=0",
                        "OMPI_MCA_plm=isolated",
                        "OMPI_MCA_pml=ob1",
                        "OMPI_MCA_btl=self,vader",
                        "OMPI_MCA_oob_tcp_if_include=lo",
                        "mpirun",
                        "--oversubscribe",
                        "-n",
                        std::to_string(ranks)};
  }

  ScratchFolder scratch;
  fs::path root = scratch.path();
  fs::path out = root / "out";
  Words user;
  Words sweep{root / "bin/carillon", "run", scratch.write("sweep.toml", sweep_input), "--format",
              "json"};
};

}  // namespace

TEST_CASE_FIXTURE(Installed, "two and three ranks print the serial rows, once" *
                                 doctest::test_suite("slow") * doctest::skip(without_mpi())) {
  const Outcome serial = run_command(sweep + Words{"--threads", "1"});
  check_sweep_table(serial.out);
  for (const int ranks : {2, 3}) {
    const Outcome parallel = run_command(mpirun(ranks) + sweep);
    REQUIRE_MESSAGE(parallel.status == 0, parallel.err);
    CHECK(parallel.out == serial.out);
  }
}

TEST_CASE_FIXTURE(Installed, "two ranks take a theory file" * doctest::test_suite("slow") *
                                 doctest::skip(without_mpi())) {
  const std::string theory = scratch.write("vacuum.toml", "name = 'vacuum'\nlagrangian = 'R'\n");
  const Outcome parallel =
      run_command(mpirun(2) + sweep + Words{"--set", "theory='" + theory + "'"});
  REQUIRE_MESSAGE(parallel.status == 0, parallel.err);
  check_sweep_table(parallel.out);
}

TEST_CASE_FIXTURE(Installed, "a job that is cancelled, or loses a rank, resumes on other ranks" *
                                 doctest::test_suite("slow") * doctest::skip(without_mpi())) {
  const Words stored = sweep + Words{"--out", out};
  {
    Running job(mpirun(3) + stored, root / "log");
    job.await_rows(out, 3);
    pid_t last_rank = 0;
    const std::string id = std::to_string(job.id());
    std::ifstream children("/proc/" + id + "/task/" + id + "/children");
    for (pid_t child = 0; children >> child;) {
      last_rank = child;
    }
    REQUIRE_MESSAGE(last_rank > 0, read_file(root / "log"));
    kill(last_rank, SIGKILL);
    CHECK(job.wait() != 0);
  }
  const std::vector<std::string> kept = stored_records(out);
  CHECK(kept.size() >= 3);
  {
    Running job(mpirun(2) + stored, root / "log");
    job.await_rows(out, kept.size() + 1);
    job.send(SIGTERM);
    job.wait();
  }
  const Outcome last = run_command(mpirun(2) + stored);
  REQUIRE_MESSAGE(last.status == 0, last.err);
  check_sweep_table(last.out);
  check_solved_once(out, kept);

  const Outcome other = run_command(mpirun(2) + stored + Words{"--set", "parameters.spin=0.2"});
  CHECK(other.status == 2);
  CHECK(contains(other.err, "another configuration"));
}

TEST_CASE_FIXTURE(Installed,
                  "two ranks store rows that one process resumes" * doctest::skip(without_mpi())) {
  const Words quick = sweep + Words{"--set", "parameters.spin=0", "--out", out};
  const Outcome parallel = run_command(mpirun(2) + quick);
  REQUIRE_MESSAGE(parallel.status == 0, parallel.err);
  const Outcome resumed = run_command(quick);
  CHECK(contains(resumed.err, "4 of 4 rows"));
  CHECK(resumed.out == parallel.out);
}

TEST_CASE_FIXTURE(Installed, "ranks that were given different inputs do not mix their rows" *
                                 doctest::skip(without_mpi())) {
  const Outcome outcome = run_command(mpirun(1) + sweep + Words{":", "-n", "1"} + sweep +
                                      Words{"--set", "solver.tolerance=1e-3"});
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(contains(outcome.err, "different input files"));
}

TEST_CASE_FIXTURE(Installed,
                  "without the MPI module one process runs, and one of several refuses") {
  fs::remove(root / "lib/carillon/mpi.module");
  const Words quick = sweep + Words{"--set", "parameters.spin=0"};
  CHECK(run_command(quick).status == 0);
  const Outcome launched = run_command(quick, {.environment = {"OMPI_COMM_WORLD_SIZE=2"}});
  CHECK(launched.status == 2);
  CHECK(contains(launched.err, "without MPI"));
  CHECK(run_command(quick, {.environment = {"OMPI_COMM_WORLD_SIZE=2", "CARILLON_MPI=0"}}).status ==
        0);
}

}  // namespace carillon::testing
