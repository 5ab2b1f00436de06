// Runs docs/how-to/python.md as it stands: its input file through the program, then its Python.
#include <doctest/doctest.h>

#include <complex>
#include <sstream>

#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

std::vector<std::string> code_blocks(const std::string& language) {
  const std::string page = read_file(source_tree() / "docs/how-to/python.md");
  const std::string fence = "```" + language + "\n";
  std::vector<std::string> blocks;
  for (std::size_t at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
    at += fence.size();
    blocks.push_back(page.substr(at, page.find("```", at) - at));
  }
  return blocks;
}

/// Reads Python's "(0.5-0.08j)".
std::complex<double> read_complex(std::istream& text) {
  char mark = 0;
  double real = 0;
  double imaginary = 0;
  text >> mark >> real >> imaginary >> mark >> mark;
  return {real, imaginary};
}

}  // namespace

TEST_CASE("the Python page loads the rows and evaluates the fit" * doctest::test_suite("slow")) {
  ScratchFolder folder;
  const Surroundings there{.directory = folder.path()};
  folder.write("sweep.toml", code_blocks("toml").at(0));
  REQUIRE(run_program({"run", "sweep.toml", "--out", "sweep"}, there).status == 0);
  const auto printed_by = [&](std::size_t block) {
    const Outcome outcome =
        run_command({python_path(), "-c", code_blocks("python").at(block)}, there);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    return std::istringstream(outcome.out);
  };
  CHECK(code_blocks("python").size() == 2);

  std::istringstream rows = printed_by(0);
  int count = 0;
  std::string family;
  double spin = 0;
  for (int l = 0, m = 0, n = 0; rows >> l >> m >> n >> family >> spin; ++count) {
    CHECK(read_complex(rows) == near(test::leaver_frequency(-2, l, m, n, spin), 1e-8));
  }
  CHECK(count == 19);

  std::istringstream fit = printed_by(1);
  const std::complex<double> omega = read_complex(fit);
  double error = 1;
  fit >> error;
  CHECK(error < 1e-5);
  CHECK(omega == near(test::leaver_frequency(-2, 2, 2, 0, 0.67), error));
}

TEST_CASE("a fit with no folder to go to is not dropped in silence") {
  ScratchFolder folder;
  const Outcome outcome = run_program({"run", folder.write("sweep.toml", code_blocks("toml").at(0)),
                                       "--set", "parameters.spin=[0, 0.01, 0.02, 0.03, 0.04]"});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "--out"));
}

}  // namespace carillon::testing
