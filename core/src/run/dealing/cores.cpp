#include "dealing/cores.hpp"

#include <oneapi/tbb/info.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>
#include <vector>

namespace carillon {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<int>::max();

std::vector<std::string> pieces(std::istream&& text, char separator) {
  std::vector<std::string> found;
  for (std::string piece; std::getline(text, piece, separator);) {
    found.push_back(piece);
  }
  return found;
}

std::vector<std::string> lines_of(const fs::path& file) {
  return pieces(std::ifstream(file), '\n');
}

bool names_cpu(const std::string& controllers) {
  return std::ranges::count(pieces(std::istringstream(controllers), ','), "cpu") > 0;
}

/// The process's group in the unified hierarchy, or in version 1's hierarchy for the CPU. A line
/// of /proc/self/cgroup is "number:controllers:path".
std::optional<fs::path> own_group(const fs::path& root, bool unified) {
  for (const std::string& line : lines_of(root / "proc/self/cgroup")) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) {
      continue;
    }
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (unified ? controllers.empty() : names_cpu(controllers)) {
      return line.substr(second + 1);
    }
  }
  return std::nullopt;
}

/// A group with no quota has "max" or -1 in its place.
double quota_of(const fs::path& group, bool unified) {
  double time = 0;
  double period = 0;
  if (unified) {
    std::ifstream(group / "cpu.max") >> time >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> time;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : unlimited;
}

/// A line of /proc/self/mountinfo has the mounted subtree as its fourth word and the mount point as
/// its fifth. It ends with the type, the source and the options.
double quota_under_mount(const fs::path& root, const std::string& line) {
  const std::vector<std::string> words = pieces(std::istringstream(line), ' ');
  constexpr std::size_t fewest_words = 10;
  if (words.size() < fewest_words) {
    return unlimited;
  }
  const std::string& type = words[words.size() - 3];
  const bool unified = type == "cgroup2";
  const bool has_quotas = unified || (type == "cgroup" && names_cpu(words.back()));
  const std::optional<fs::path> own = has_quotas ? own_group(root, unified) : std::nullopt;
  const fs::path below = own ? own->lexically_relative(words[3]) : fs::path();
  if (below.empty() || *below.begin() == "..") {
    return unlimited;
  }
  fs::path group = root / fs::path(words[4]).relative_path();
  double quota = quota_of(group, unified);
  for (const fs::path& step : below) {
    group /= step;
    quota = std::min(quota, quota_of(group, unified));
  }
  return quota;
}

std::optional<int> scheduler_allowance() {
  const char* text = std::getenv("SLURM_CPUS_ON_NODE");
  const double cores = text == nullptr ? 0 : std::strtod(text, nullptr);
  return cores >= 1 && cores < unlimited ? std::optional(static_cast<int>(cores)) : std::nullopt;
}

}  // namespace

std::optional<int> cgroup_quota(const fs::path& root) {
  double quota = unlimited;
  for (const std::string& line : lines_of(root / "proc/self/mountinfo")) {
    quota = std::min(quota, quota_under_mount(root, line));
  }
  return quota < unlimited ? std::optional(static_cast<int>(std::ceil(quota))) : std::nullopt;
}

int share_of_cores(int processes, int joint_cores) {
  const int given = std::min({joint_cores, cgroup_quota().value_or(joint_cores),
                              scheduler_allowance().value_or(joint_cores)});
  // oneTBB counts the affinity mask.
  return std::clamp(given / processes, 1, tbb::info::default_concurrency());
}

int usable_cores() { return share_of_cores(1, tbb::info::default_concurrency()); }

}  // namespace carillon
