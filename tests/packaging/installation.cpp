#include "packaging/installation.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <sstream>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    parts.push_back(part);
  }
  return parts;
}

}  // namespace

std::string succeed(const std::vector<std::string>& command,
                    const std::filesystem::path& directory) {
  const Outcome outcome =
      run_command(command, {.directory = directory, .environment = {"CARILLON_PLUGIN_PATH="}});
  INFO(command.at(0), " ", command.at(1), ":\n", outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

const std::filesystem::path& installed_prefix() {
  static const ScratchFolder folder;
  static const std::filesystem::path prefix = [] {
    succeed({"cmake", "--install", build_tree(), "--prefix", folder.path() / "first"});
    std::filesystem::rename(folder.path() / "first", folder.path() / "moved here");
    return folder.path() / "moved here";
  }();
  return prefix;
}

std::string installed_program() { return installed_prefix() / "bin/carillon"; }

void build_project(const std::filesystem::path& folder, std::vector<std::string> options) {
  options.insert(options.begin(), {"cmake", "-S", folder, "-B", folder / "build",
                                   "-DCMAKE_PREFIX_PATH=" + installed_prefix().string()});
  succeed(options);
  succeed({"cmake", "--build", folder / "build", "--parallel", "2"});
}

std::vector<std::string> column(const std::string& csv, const std::string& name) {
  const std::vector<std::string> lines = split(csv, '\n');
  const std::vector<std::string> header = split(lines.at(0), ',');
  const std::size_t index = std::ranges::find(header, name) - header.begin();
  std::vector<std::string> cells;
  for (std::size_t k = 1; k < lines.size(); ++k) {
    cells.push_back(split(lines[k], ',').at(index));
  }
  return cells;
}

std::vector<std::complex<double>> complex_column(const std::string& csv, const std::string& name) {
  const std::vector<std::string> re = column(csv, "re_" + name);
  const std::vector<std::string> im = column(csv, "im_" + name);
  std::vector<std::complex<double>> values;
  for (std::size_t k = 0; k < re.size(); ++k) {
    values.emplace_back(std::stod(re[k]), std::stod(im[k]));
  }
  return values;
}

}  // namespace carillon::testing
