#include "text/nearest_name.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace carillon {
namespace {

constexpr std::size_t longest_name = 100;

std::string folded(std::string_view name) {
  std::string result(name.substr(0, longest_name));
  for (char& letter : result) {
    const bool separator = letter == '-' || letter == ' ';
    letter = separator ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return result;
}

/// Counts insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    cost[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substitution = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, substitution});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

bool abbreviates(std::string_view part, std::string_view whole) {
  return part.size() >= 3 && whole.find(part) != std::string_view::npos;
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view typed,
                                        const std::vector<std::string>& known) {
  const std::string wanted = folded(typed);
  std::optional<std::string> best;
  std::size_t least = longest_name;
  for (const std::string& name : known) {
    const std::string candidate = folded(name);
    const std::size_t distance = edit_distance(wanted, candidate);
    const bool close = 3 * distance <= std::max(wanted.size(), candidate.size()) ||
                       abbreviates(wanted, candidate) || abbreviates(candidate, wanted);
    if (close && distance < least) {
      least = distance;
      best = name;
    }
  }
  return best;
}

std::string suggestion(std::string_view typed, const std::vector<std::string>& known,
                       std::string_view kinds) {
  if (known.empty()) {
    return fmt::format("there are no {}", kinds);
  }
  if (const auto nearest = nearest_name(typed, known)) {
    return fmt::format("did you mean \"{}\"? The {} are: {}", *nearest, kinds,
                       fmt::join(known, ", "));
  }
  return fmt::format("the {} are: {}", kinds, fmt::join(known, ", "));
}

}  // namespace carillon
