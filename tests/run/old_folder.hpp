// A copy of one of release 1's folders, and the plan that made it.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <map>
#include <string>

#include "carillon/plan/read_plan.hpp"
#include "carillon/store/output_directory.hpp"
#include "run/edited_theory.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {

struct OldFolder {
  explicit OldFolder(const std::string& name)
      : original(source_tree() / "tests/run/data/release_1" / name),
        command(name == "spectrum" || name == "background" ? name : "run"),
        plan(read_plan(original.string() + ".toml",
                       {.purpose = Purpose::background,
                        .plugin_directories = {plugin_path("gr_kerr").parent_path()}})),
        stock(plan.theory) {
    std::filesystem::copy(original, out);
  }

  /// As if the plugin were compiled again, into a library with other bytes.
  void rebuild(Edit edit = {}) {
    plan.theory = edited(stock, std::move(edit));
    plan.plugin_path = scratch.write("rebuilt.so", std::to_string(++builds));
  }

  [[nodiscard]] std::size_t verified_rows(const FolderOptions& options = {}) const {
    return OutputDirectory(out, plan, command, options).verified_rows();
  }

  void check_refusal(const char* words) const {
    const auto before = contents();
    CHECK_THROWS_WITH_AS(static_cast<void>(verified_rows()), doctest::Contains(words), InputError);
    CHECK(contents() == before);
  }

  [[nodiscard]] std::map<std::string, std::string> contents() const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(out)) {
      if (entry.is_regular_file() && entry.path().filename() != ".lock") {
        files[entry.path()] = read_file(entry.path());
      }
    }
    return files;
  }

  std::filesystem::path original;
  std::string command;
  Plan plan;
  std::shared_ptr<const Theory> stock;
  int builds = 0;
  ScratchFolder scratch;
  std::filesystem::path out = scratch.path() / "out";
};

}  // namespace carillon::testing
