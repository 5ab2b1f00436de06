// The scripts and the CMake files, on systems that lack something.
#include <doctest/doctest.h>

#include <map>

#include "packaging/installation.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

/// A Debian whose apt-get notes what it is asked, and installs nothing.
struct MockDebian {
  explicit MockDebian(const std::string& missing) {
    tool("dpkg-query", "case $4 in " + missing + ") exit 1 ;; esac; echo installed");
    tool("apt-get", R"(echo "$*" >>"${0%/*}/asked"; exit 100)");
    tool("sudo", R"([ "$1" != --non-interactive ] || shift; exec "$@")");
    folder.write("bin/asked", "");
  }

  void tool(const std::string& name, const std::string& script) {
    fs::permissions(folder.write("bin/" + name, "#!/bin/sh\n" + script + "\n"),
                    fs::perms::owner_all);
  }

  [[nodiscard]] Outcome install_packages(const fs::path& conda = {}) const {
    return run_command({source_tree() / "scripts/install-packages", "build"},
                       {.environment = {"PATH=" + (folder.path() / "bin:/usr/bin:/bin").string(),
                                        "CONDA_PREFIX=" + conda.string()}});
  }

  [[nodiscard]] std::string asked() const { return read_file(folder.path() / "bin/asked"); }

  ScratchFolder folder;
};

/// What cmake/supported.cmake says of a system, without CMake's heading.
std::string refusal(const std::string& system, const std::string& compiler,
                    const std::string& version, const std::string& pointer = "8") {
  const Outcome outcome =
      run_command({"cmake", "-DCMAKE_SYSTEM_NAME=" + system, "-DCMAKE_CXX_COMPILER_ID=" + compiler,
                   "-DCMAKE_CXX_COMPILER_VERSION=" + version, "-DCMAKE_SIZEOF_VOID_P=" + pointer,
                   "-P", source_tree() / "cmake/supported.cmake"});
  const std::size_t start = outcome.err.find("Carillon needs");
  CHECK((outcome.status == 0) == (start == std::string::npos));
  return outcome.status == 0 ? ""
                             : outcome.err.substr(start, outcome.err.find('\n', start) - start);
}

}  // namespace

TEST_CASE("optional packages that cannot be installed stop nothing") {
  const MockDebian debian("libhdf5-dev | openmpi-bin | gnuplot-nox");
  const Outcome outcome = debian.install_packages();
  CHECK(outcome.status == 0);
  CHECK(contains(debian.asked(), "libhdf5-dev openmpi-bin gnuplot-nox"));
  CHECK(contains(outcome.err, "without the optional packages: libhdf5-dev openmpi-bin gnuplot"));
}

TEST_CASE("needed packages that cannot be installed are named, with the cure") {
  const MockDebian debian("libtbb-dev | doctest-dev");
  const Outcome outcome = debian.install_packages();
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "Going on without: libtbb-dev."));
  CHECK(contains(outcome.err, "environment.yml"));
  CHECK_FALSE(contains(debian.asked(), "doctest"));
}

TEST_CASE("apt is left alone in a conda environment, if that has a compiler") {
  MockDebian debian("*");
  debian.folder.write("conda-meta/eigen-5.0.1-0.json", "{}");
  debian.tool("c++", "");
  const Outcome outcome = debian.install_packages(debian.folder.path());
  CHECK(outcome.status == 0);
  CHECK(debian.asked() == "");
  CHECK(contains(outcome.err, " tbb-devel "));
  CHECK_FALSE(contains(outcome.err, " eigen "));

  fs::remove(debian.folder.path() / "bin/c++");
  CHECK(debian.install_packages(debian.folder.path()).status == 0);
  CHECK(contains(debian.asked(), "libeigen3-dev"));
}

TEST_CASE("a system that is not supported is refused in one line") {
  CHECK(refusal("Linux", "GNU", "11.1.0") == "");
  CHECK(refusal("Linux", "Clang", "14.0.0") == "");
  CHECK(refusal("Darwin", "AppleClang", "16.0.0") ==
        "Carillon needs Linux, not Darwin: use a Linux container, a virtual machine or WSL.");
  CHECK(contains(refusal("Linux", "GNU", "12.2.0", "4"), "64-bit"));
  CHECK(refusal("Linux", "GNU", "8.5.0")
            .ends_with(
                "not GNU 8.5.0: remove the build folder, then set CXX or use environment.yml."));
  CHECK(contains(refusal("Linux", "Clang", "13.0.1"), "not Clang 13.0.1"));
  CHECK(contains(refusal("Linux", "NVHPC", "24.3.0"), "not NVHPC"));
}

TEST_CASE("ctest lists only suites that have a test, and an entry that runs none fails") {
  ScratchFolder folder;
  std::string entries = "include([[" + (source_tree() / "cmake/register_tests.cmake").string() +
                        "]])\ncarillon_register_tests(missing ./missing)\n";
  // This very executable, cut down to one test or none.
  for (const auto& [name, filter] : std::map<std::string, std::string>{
           {"quick", "a system that is not*"}, {"lengthy", "a layer sees*"}, {"empty", "none"}}) {
    const fs::path script =
        folder.write(name, "#!/bin/sh\nexec '" + fs::read_symlink("/proc/self/exe").string() +
                               "' '--test-case=" + filter + "' \"$@\"\n");
    fs::permissions(script, fs::perms::owner_all);
    entries += "carillon_register_tests(" + name + " [[" + script.string() + "]])\n";
  }
  folder.write("CTestTestfile.cmake", entries);

  const std::string listed = succeed({"ctest", "--show-only"}, folder.path());
  for (const char* entry : {": quick\n", ": lengthy:slow\n", ": empty\n", ": missing\n"}) {
    CHECK_MESSAGE(contains(listed, entry), listed);
  }
  CHECK_FALSE(contains(listed, ": quick:slow\n"));
  CHECK_FALSE(contains(listed, ": lengthy\n"));
  const Outcome empty = run_command({"ctest", "-R", "empty"}, {.directory = folder.path()});
  CHECK(empty.status != 0);
  CHECK(contains(empty.out, "Error regular expression found"));
}

TEST_SUITE_BEGIN("slow");

TEST_CASE("without MPI, HDF5, Python and doctest, the product is all there but their modules") {
  const ScratchFolder build;
  const std::string said = succeed(
      {"cmake", "-S", source_tree(), "-B", build.path(), "-GUnix Makefiles",
       "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON",
       "-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON"});
  CHECK(contains(said, "Building without MPI"));
  CHECK(contains(said, "Building without HDF5"));
  CHECK(contains(said, "Building without Python"));
  const std::string targets = succeed({"cmake", "--build", build.path(), "--target", "help"});
  for (const char* target : {" product\n", " carillon\n", " carillon_shared\n", " gr_kerr\n"}) {
    CHECK_MESSAGE(contains(targets, target), targets);
  }
  const std::string commands = read_file(build.path() / "compile_commands.json");
  CHECK_FALSE(contains(commands, "core/modules"));
  CHECK_FALSE(contains(commands, "_test.cpp"));
}

TEST_CASE("an installed program finds a library outside the system's folders") {
  ScratchFolder folder;
  const fs::path outside = folder.path() / "outside";
  folder.write("outside/answer.cpp", "int answer() { return 42; }\n");
  succeed(
      {"c++", "-shared", "-fPIC", "answer.cpp", "-o", "libanswer.so", "-Wl,-soname,libanswer.so"},
      outside);
  folder.write("project/main.cpp", "int answer();\nint main() { return answer(); }\n");
  folder.write("project/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.22)
project(user LANGUAGES CXX)
include(${checkout}/cmake/runpath.cmake)
add_library(answer SHARED IMPORTED)
set_target_properties(answer PROPERTIES IMPORTED_LOCATION ${outside}/libanswer.so)
add_library(libraries INTERFACE)
target_link_libraries(libraries INTERFACE answer)
add_executable(user main.cpp)
target_link_libraries(user PRIVATE libraries)
carillon_keep_library_paths(user)
install(TARGETS user)
)");
  // As a cluster's module would, which makes CMake take the folder for one of the system's.
  const Outcome built = run_command(
      {"sh", "-ec",
       R"(cmake -S project -B build "$@"; cmake --build build; cmake --install build --prefix .)",
       "sh", "-Dcheckout=" + source_tree().string(), "-Doutside=" + outside.string()},
      {.directory = folder.path(), .environment = {"LIBRARY_PATH=" + outside.string()}});
  REQUIRE_MESSAGE(built.status == 0, built.out, built.err);
  CHECK(run_command({folder.path() / "bin/user"}).status == 42);
}

TEST_SUITE_END();

}  // namespace carillon::testing
