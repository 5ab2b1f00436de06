// Plugins built outside the checkout, in each of the ways that an author might. The plainest, g++
// against an installed tree, is the tutorial's, which tests/manual follows.
#include "packaging/installation.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;
using test::leaver_frequency;

void check_scaffold_example(const fs::path& project) {
  const std::string csv =
      succeed({installed_program(), "run", project / "example.toml", "--format", "csv"});
  CHECK(column(csv, "theory").at(0) == "bell");
  const std::vector<std::complex<double>> omega = complex_column(csv);
  REQUIRE(omega.size() == 4);
  CHECK(omega[0] == near(leaver_frequency(-2, 2, 2, 0, 0.0), 1e-7));
  CHECK(omega[1] == near(leaver_frequency(-2, 2, 2, 0, 0.3), 1e-7));
  CHECK(omega[2] == near(leaver_frequency(0, 2, 2, 0, 0.0), 1e-7));
  CHECK(omega[3] == near(leaver_frequency(0, 2, 2, 0, 0.3), 1e-7));
}

/// A repository with the checkout as it stands, committed or not.
void commit_copy_of_checkout(const fs::path& repository) {
  for (const char* part : {"CMakeLists.txt", "LICENSE", "cmake", "core", "plugins", "sdk"}) {
    fs::copy(source_tree() / part, repository / part, fs::copy_options::recursive);
  }
  succeed({"git", "init", "--initial-branch=main"}, repository);
  succeed({"git", "add", "."}, repository);
  succeed({"git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit",
           "--no-gpg-sign", "--message=Copy"},
          repository);
}

}  // namespace

TEST_SUITE_BEGIN("slow");

TEST_CASE("a plugin built by clang, against the build tree, loads into the host") {
  const ScratchFolder project;
  succeed({program_path(), "new-plugin", "bell", project.path()});
  build_project(project.path(),
                {"-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_PREFIX_PATH=" + build_tree().string()});
  CHECK(contains(read_file(project.path() / "build/bell.so"), "clang version"));
  succeed({program_path(), "check", project.path() / "build/bell.so"});
  check_scaffold_example(project.path());
}

TEST_CASE("FetchContent builds a plugin and its SDK for this processor, without the solver") {
  const ScratchFolder repository;
  commit_copy_of_checkout(repository.path());
  ScratchFolder project;
  succeed({installed_program(), "new-plugin", "bell", project.path()});
  project.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.22)
project(bell LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(carillon GIT_REPOSITORY ${repository} GIT_TAG main)
FetchContent_MakeAvailable(carillon)
carillon_add_plugin(bell bell.cpp)
)");
  build_project(project.path(), {"-Drepository=file://" + repository.path().string(),
                                 "-DCMAKE_CXX_FLAGS=-march=native"});
  CHECK(fs::exists(project.path() / "build/_deps/carillon-build/sdk"));
  CHECK_FALSE(fs::exists(project.path() / "build/_deps/carillon-build/core"));
  check_scaffold_example(project.path());
}

TEST_CASE("kerr_newman builds against the installed SDK alone") {
  ScratchFolder project;
  fs::copy(installed_prefix() / "share/carillon/plugins/kerr_newman", project.path());
  build_project(project.path());
  const fs::path input = project.write("input.toml", R"(theory = "build/kerr_newman.so"
parameters.charge = 0.5
modes = [{ l = 2, m = 2, family = "axial" }]
)");
  // From the tests of the Black Hole Perturbation Toolkit's QNM package.
  CHECK(complex_column(succeed({installed_program(), "run", input, "--format", "csv"})).at(0) ==
        near({0.3816771514, -0.0896123793}, 1e-7));
}

TEST_SUITE_END();

}  // namespace carillon::testing
