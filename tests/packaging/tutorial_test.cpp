// Follows the tutorial block by block: runs each `sh`, applies each `diff` to the source, saves
// the `toml`, and looks for the lines of each `text` in what the last commands printed.
#include <sstream>

#include "packaging/installation.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

struct Block {
  std::string language;
  std::vector<std::string> lines;
};

std::vector<Block> fenced_blocks(const std::string& markdown) {
  std::vector<Block> blocks;
  bool inside = false;
  std::istringstream lines(markdown);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) {
        blocks.push_back({line.substr(3), {}});
      }
    } else if (inside) {
      blocks.back().lines.push_back(line);
    }
  }
  return blocks;
}

std::string text_of(const Block& block) {
  std::string text;
  for (const std::string& line : block.lines) {
    text += line + "\n";
  }
  return text;
}

std::string patched(std::string source, const Block& diff) {
  std::string before;
  std::string after;
  for (const std::string& line : diff.lines) {
    before += line.starts_with('+') ? "" : line.substr(1) + "\n";
    after += line.starts_with('-') ? "" : line.substr(1) + "\n";
  }
  REQUIRE_MESSAGE(contains(source, before), before);
  return source.replace(source.find(before), before.size(), after);
}

Outcome run_commands(const Block& block, const std::filesystem::path& home) {
  const bool has_project = std::filesystem::exists(home / "hairy");
  return run_command({"bash", "-ec", "export PATH=\"$PREFIX/bin:$PATH\"\n" + text_of(block)},
                     {.directory = has_project ? home / "hairy" : home,
                      .environment = {"PREFIX=" + installed_prefix().string()}});
}

}  // namespace

TEST_CASE("the tutorial works as it is written" * doctest::test_suite("slow")) {
  const std::vector<Block> blocks =
      fenced_blocks(read_file(source_tree() / "docs/tutorials/new-theory.md"));
  ScratchFolder home;
  Outcome last;
  for (std::size_t k = 0; k < blocks.size(); ++k) {
    const Block& block = blocks[k];
    if (block.language == "sh") {
      last = run_commands(block, home.path());
      const bool meant_to_fail =
          k + 1 < blocks.size() && contains(text_of(blocks[k + 1]), "FAILED");
      INFO(text_of(block), last.out, last.err);
      REQUIRE(last.status == (meant_to_fail ? 1 : 0));
    } else if (block.language == "diff") {
      home.write("hairy/hairy.cpp", patched(read_file(home.path() / "hairy/hairy.cpp"), block));
    } else if (block.language == "toml") {
      home.write("hairy/shift.toml", text_of(block));
    } else {
      for (const std::string& line : block.lines) {
        CHECK_MESSAGE(contains(last.out, line), line, " is not in\n", last.out);
      }
    }
  }

  // Chung and Yunes, arXiv:2406.11986, Appendix B.
  const std::string csv = read_file(home.path() / "hairy/results/modes.csv");
  REQUIRE(column(csv, "family") == std::vector<std::string>{"polar", "axial"});
  CHECK(complex_column(csv, "shift")[0] == near({-0.306670912, -0.058305021}, 5e-5));
  CHECK(complex_column(csv, "shift")[1] == near({0.090753992, 0.015647216}, 5e-5));
}

}  // namespace carillon::testing
