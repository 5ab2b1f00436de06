#include "text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace carillon::theory_file {
namespace {

struct GreekLetter {
  /// Each takes two bytes.
  std::string_view forms;
  std::string_view name;
};

constexpr auto greek = std::to_array<GreekLetter>(
    {{"α", "alpha"},  {"β", "beta"},    {"γ", "gamma"},  {"δ", "delta"}, {"εϵ", "epsilon"},
     {"ζ", "zeta"},   {"η", "eta"},     {"θϑ", "theta"}, {"ι", "iota"},  {"κ", "kappa"},
     {"λ", "lambda"}, {"μµ", "mu"},     {"ν", "nu"},     {"ξ", "xi"},    {"ο", "omicron"},
     {"π", "pi"},     {"ρϱ", "rho"},    {"σς", "sigma"}, {"τ", "tau"},   {"υ", "upsilon"},
     {"φϕ", "phi"},   {"χ", "chi"},     {"ψ", "psi"},    {"ω", "omega"}, {"Γ", "Gamma"},
     {"Δ", "Delta"},  {"Θ", "Theta"},   {"Λ", "Lambda"}, {"Ξ", "Xi"},    {"Π", "Pi"},
     {"Σ", "Sigma"},  {"Υ", "Upsilon"}, {"Φ", "Phi"},    {"Ψ", "Psi"},   {"Ω", "Omega"}});

/// Characters that can be shown, with "?" for the others.
std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    const std::string_view own = first_character(text);
    const bool control = own.empty() || (own.size() == 1 && std::iscntrl(own[0]) != 0) ||
                         (own >= "\u0080" && own <= "\u009F");
    characters.push_back(own == "\t" ? " " : control ? "?" : own);
    text.remove_prefix(std::max<std::size_t>(own.size(), 1));
  }
  return characters;
}

/// Insertions, deletions and changes that turn one name into the other. Case costs nothing.
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] =
          i == 0 || j == 0
              ? i + j
              : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                          cost[i - 1][j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1)});
    }
  }
  return cost.back().back();
}

}  // namespace

std::string SourceFile::report(Offset at, std::string_view problem) const {
  const std::string_view all = text;
  at = std::min(at, all.size());
  const std::size_t start = all.substr(0, at).rfind('\n') + 1;
  const std::size_t end = std::min(all.find_first_of("\r\n", at), all.size());
  const std::vector<std::string_view> line = characters_of(all.substr(start, end - start));
  const std::size_t column =
      std::min(characters_of(all.substr(start, at - start)).size(), line.size());

  constexpr std::size_t width = 90;
  const std::size_t first = column < width - 10 ? 0 : column - width / 2;
  const std::size_t last = std::min(line.size(), first + width);
  const std::string_view cut = first > 0 ? "..." : "";
  return fmt::format(
      "{}:{}:{}: {}\n    {}{}{}\n    {}^", name, std::ranges::count(all.substr(0, at), '\n') + 1,
      column + 1, problem, cut, fmt::join(line.data() + first, line.data() + last, ""),
      last < line.size() ? "..." : "", std::string(cut.size() + column - first, ' '));
}

std::string tidied(std::string text) {
  if (constexpr std::string_view mark = "\uFEFF"; text.starts_with(mark)) {
    text.erase(0, mark.size());
  }
  for (std::size_t k = 0; k < text.size(); ++k) {
    text[k] = text[k] == '\r' && text[k + 1] != '\n' ? '\n' : text[k];
  }
  return text;
}

std::string_view first_character(std::string_view text) {
  const auto byte = [&](std::size_t k) { return static_cast<unsigned char>(text[k]); };
  if (text.empty() || (byte(0) >= 0x80 && byte(0) < 0xC2) || byte(0) > 0xF4) {
    return {};
  }
  const std::size_t size = byte(0) < 0x80 ? 1 : byte(0) < 0xE0 ? 2 : byte(0) < 0xF0 ? 3 : 4;
  for (std::size_t k = 1; k < size; ++k) {
    if (k >= text.size() || (byte(k) & 0xC0U) != 0x80) {
      return {};
    }
  }
  // Overlong forms, surrogates, and what lies past U+10FFFF.
  const bool forbidden = (byte(0) == 0xE0 && byte(1) < 0xA0) ||
                         (byte(0) == 0xED && byte(1) > 0x9F) ||
                         (byte(0) == 0xF0 && byte(1) < 0x90) || (byte(0) == 0xF4 && byte(1) > 0x8F);
  return text.substr(0, forbidden ? 0 : size);
}

std::string_view spelled_out(std::string_view character) {
  const auto* found = std::ranges::find_if(greek, [&](const GreekLetter& letter) {
    return character.size() == 2 &&
           (letter.forms.starts_with(character) || letter.forms.ends_with(character));
  });
  return found == greek.end() ? "" : found->name;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::vector<std::string_view> characters = characters_of(text);
  if (characters.size() > longest) {
    characters.resize(longest);
    characters.emplace_back("...");
  }
  return fmt::format("\"{}\"", fmt::join(characters, ""));
}

std::string suggest(std::string_view name, const std::vector<std::string>& known) {
  constexpr std::size_t longest = 80;
  name = name.substr(0, longest);
  const auto distance = [&](const std::string& other) { return edits_between(name, other); };
  if (const auto best = std::ranges::min_element(known, {}, distance);
      best != known.end() && 3 * distance(*best) <= name.size()) {
    return fmt::format("did you mean {}?", *best);
  }
  constexpr std::size_t most_listed = 16;
  const std::size_t listed = std::min(known.size(), most_listed);
  return fmt::format("choose from {}{}", fmt::join(known.data(), known.data() + listed, ", "),
                     listed < known.size() ? ", ..." : "");
}

}  // namespace carillon::theory_file
