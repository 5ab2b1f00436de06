// The program as a user meets it: its words, its refusals and its exit statuses.
#include <doctest/doctest.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "carillon/version.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

using namespace carillon::testing;
namespace fs = std::filesystem;

namespace {

const std::string kerr = "theory = 'gr_kerr'\n[[modes]]\nl = 2\nm = 2\n";

void check_bad_input(const std::vector<std::string>& arguments, const std::string& cause) {
  const Outcome outcome = run_program(arguments);
  CAPTURE(outcome.err);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(outcome.err.starts_with("carillon: error: "));
  CHECK(contains(outcome.err, cause));
}

}  // namespace

TEST_CASE("help and the version go to standard output") {
  const Outcome version = run_program({"--version"});
  CHECK(version.status == 0);
  CHECK(version.out == "carillon " + std::string(carillon::version()) + "\n");
  const Outcome help = run_program({"run", "--help"});
  CHECK(help.status == 0);
  for (const char* word : {"FILE", "--format", "--out", "--set", "--threads", "--quiet"}) {
    CHECK(contains(help.out, word));
  }
}

TEST_CASE("a bad command line exits with status 2") {
  check_bad_input({}, "name a command");
  check_bad_input({"spectrun", "in.toml"}, "did you mean \"spectrum\"");
  check_bad_input({"run"}, "FILE");
  check_bad_input({"run", "in.toml", "--format", "xml"}, "xml");
  check_bad_input({"--format", "xml", "run", "in.toml"}, "xml");
  check_bad_input({"run", "in.toml", "--threads", "0"}, "--threads");
  check_bad_input({"run", "in.toml", "--out", ""}, "--out");
  check_bad_input({"run", "in.toml", "--fast"}, "--fast");
  check_bad_input({"run", "in.toml", "other.toml"}, "other.toml");
}

TEST_CASE("a file that cannot be read exits with status 2") {
  const ScratchFolder folder;
  check_bad_input({"run", folder.path() / "absent.toml"}, "No such file");
  check_bad_input({"run", folder.path()}, "is a directory");
  check_bad_input({"run", "/dev/zero"}, "larger than the limit");
  check_bad_input({"run", test_plugin_path("declared_only")}, "not a text file");
}

TEST_CASE("bad input exits with status 2 and names the cause") {
  ScratchFolder folder;
  const fs::path file = folder.write("in.toml", kerr);
  for (const auto& [assignment, cause] : std::vector<std::pair<std::string, std::string>>{
           {"theory=gr_ker", "did you mean \"gr_kerr\""},
           {"parameters.spn=0.5", "did you mean \"spin\""},
           {"parameters.spin=fast", "expected a number"},
           {"parameters.spin=-1", "-1 < spin < 1"},
           {"parameters.spin=nan", "not a finite number"},
           {"modes.m=3", "|m| <= l"},
           {"modes.l=1", "l >= 2"},
           {"modes.n=-1", "n >= 0"},
           {"theory=./absent.so", "does not exist"},
           {"theory=" + file.string(), "this is an input file"},
           {"theory=" + folder.write("text.so", kerr).string(), "not a shared library"},
           {"theory=" + test_plugin_path("other_abi").string(), "ABI version 999"}}) {
    check_bad_input({"run", "--set", assignment, file}, cause);
  }
  check_bad_input({"spectrum", file}, "add a section [spectrum]");
  check_bad_input({"plugins", "gr_ker"}, "did you mean \"gr_kerr\"");
}

// AddressSanitizer reserves terabytes of address space, so it cannot run under such a cap.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("a cap on memory gives a refusal or a failed row, and never a hang") {
  const auto cap = [](long megabytes) { return "--as=" + std::to_string(megabytes * 1'000'000); };
  // Merely to load, one release of OpenBLAS takes 128 MiB more than another.
  int to_start = 50;
  while (run_command({"prlimit", "--cpu=60", cap(to_start), program_path(), "--version"}).status !=
         0) {
    to_start += 20;
    REQUIRE(to_start < 500);
  }
  const auto check_capped = [&](int spare_megabytes, const std::string& solver, int status,
                                const char* words) {
    ScratchFolder folder;
    const Outcome outcome =
        run_command({"prlimit", "--cpu=60", cap(to_start + spare_megabytes), program_path(), "run",
                     folder.write("in.toml", kerr + "[solver]\n" + solver), "--threads", "1",
                     "--set", "parameters.spin=0.01"});
    INFO(outcome.err);
    CHECK(outcome.status == status);
    CHECK(contains(outcome.err, words));
  };
  check_capped(80, "radial_degree = 160\nangular_width = 80", 2, "GB of memory");
  check_capped(80, "", 3, "the cap on memory is too low");
  check_capped(330, "radial_degree = 100\nangular_width = 30", 1, "not enough memory");
}
#endif

TEST_CASE("plugins lists what it finds, with the problem of each file that it cannot use") {
  ScratchFolder folder;
  const std::string library = read_file(test_plugin_path("declared_only"));
  folder.write("mine.so", library);
  folder.write("cut.so", library.substr(0, 5000));
  folder.write("gr_kerr.so", library);
  const Surroundings path{.environment = {"CARILLON_PLUGIN_PATH=" + folder.path().string()}};

  const Outcome outcome = run_program({"plugins", "--format", "json"}, path);
  CHECK(outcome.status == 0);
  const auto json = nlohmann::json::parse(outcome.out);
  std::map<std::string, std::vector<std::string>> problems;
  for (const auto& row : json.at("rows")) {
    problems[row.at("name")].push_back(row.at("problem"));
  }
  CHECK(problems.at("mine").at(0).empty());
  CHECK(contains(problems.at("cut").at(0), "truncated"));
  CHECK(problems.at("gr_kerr").at(0).empty());
  CHECK(contains(problems.at("gr_kerr").at(1), "hidden by"));

  CHECK(contains(run_program({"--format=CSV", "plugins"}, path).out,
                 "\nmine,\"'=1+1, or a \"\"summary\"\"\","));
  const fs::path file = folder.write("in.toml", kerr);
  CHECK(contains(run_program({"background", file}, path).err, "which hides"));
}

TEST_CASE("plugins NAME gives the parameters and families in each format") {
  const std::string library = test_plugin_path("declared_only");
  const std::string table = run_program({"plugins", library}).out;
  for (const char* words : {"-1 < turn < 1", "one of: round, flat", "l >= 0", "girth, warmth"}) {
    CHECK(contains(table, words));
  }
  CHECK(contains(run_program({"plugins", library, "--format", "csv"}).out,
                 "\nfamily,soft,,no,l >= 0,,the third\n"));
  const auto json = nlohmann::json::parse(run_program({"plugins", library, "--format=json"}).out);
  CHECK(json.at("parameters").at(1).at("leading_power") == 2);
  CHECK(json.at("parameters").at(1).at("highest").is_null());
  CHECK(json.at("parameters").at(3).at("default") == "round");
  CHECK(json.at("families").at(2).at("by_default") == false);
}

TEST_CASE("a moved program finds plugins beside it and in its prefix") {
  ScratchFolder folder;
  const std::string library = read_file(test_plugin_path("declared_only"));
  folder.write("bin/beside.so", library);
  folder.write("lib/carillon/installed.so", library);
  fs::copy_file(program_path(), folder.path() / "bin/carillon");
  fs::create_symlink(folder.path() / "bin/carillon", folder.path() / "link");
  CHECK(run_command({folder.path() / "link", "plugins", "beside"}).status == 0);
  CHECK(run_command({folder.path() / "link", "plugins", "installed"}).status == 0);
}

TEST_CASE("results that cannot be written are not a success") {
  const Outcome outcome = run_command({"sh", "-c", "\"$0\" plugins >/dev/full", program_path()});
  CHECK(outcome.status == 3);
  CHECK(contains(outcome.err, "standard output"));
}
