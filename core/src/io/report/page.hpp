// report.html, and the figures that it shows.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "carillon/plan/plan.hpp"
#include "carillon/writers/sheet.hpp"
#include "plot/figure.hpp"

namespace carillon {

struct Section {
  std::string heading{};
  /// Not owned. A row stands out if its `status` is not "converged".
  const Sheet* table = nullptr;
  std::vector<plot::Figure> figures{};
};

struct Page {
  std::string title{};
  std::vector<Section> sections{};
  Warnings warnings{};
};

/// Writes report.html and figures/NAME.svg. Returns the page's warnings, with its own.
[[nodiscard]] Warnings write_page(const std::filesystem::path& folder, const Plan& plan, Page page);

}  // namespace carillon
