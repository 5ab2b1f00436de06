#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "carillon/plan/naming.hpp"
#include "carillon/report/report.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "report/meridian.hpp"
#include "report/page.hpp"
#include "report/sweep.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

constexpr double picture_extent = 4;
constexpr double picture_accuracy = 1e-6;

/// A file's name may hold only part of a plugin's name for a quantity; the number keeps it apart.
std::string file_stem(std::size_t index, std::string name) {
  std::erase_if(name,
                [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '_'); });
  return fmt::format("quantity{}-{}", index, name.substr(0, 40));
}

std::vector<plot::Figure> quantity_figures(const Plan& plan,
                                           std::span<const BackgroundResult> results) {
  const Sweep sweep = find_sweep(plan);
  if (!sweep.parameter) {
    return {};
  }
  const std::size_t swept = *sweep.parameter;
  const Description& description = plan.theory->description();
  std::vector<plot::Figure> figures;
  for (std::size_t k = 0; k < description.quantities.size(); ++k) {
    const std::string& name = description.quantities[k];
    const auto sample = [&](std::size_t /*subject*/, std::size_t point) -> std::optional<Sample> {
      const BackgroundResult& result = results[point];
      if (result.status == Status::failed || k >= result.quantities.size()) {
        return std::nullopt;
      }
      // Only the digits that are right are drawn, or a constant would show as a curve of noise.
      const double unit = std::pow(10.0, std::ceil(std::log10(std::max(2 * result.error, 1e-15))));
      return Sample{{plan.grid[point][swept], std::round(result.quantities[k] / unit) * unit},
                    result.status == Status::converged};
    };
    plot::Chart chart;
    chart.x.label = description.parameters[swept].name;
    chart.y.label = name;
    append(figures, sweep_figures({file_stem(k, name), name, "In units G = c = M = 1.", chart},
                                  sweep, {""}, sample));
  }
  return figures;
}

/// The 3 + 1 split of a circular metric, and the functions that were solved for.
std::vector<plot::Image> hole_images(const Hole& hole) {
  const FieldRequest points = meridian_points(picture_extent);
  const std::vector<Complex> heights(points.r.begin(), points.r.end());
  const Grid grid{heights, points.chi};
  std::vector<plot::Image> images;
  const auto add = [&](const std::string& title, const std::function<Complex(std::size_t)>& value) {
    std::vector<double> values(grid.size());
    for (std::size_t p = 0; p < values.size(); ++p) {
      values[p] = value(p).real();
    }
    if (std::ranges::any_of(values, [](double x) { return std::abs(x) > picture_accuracy; })) {
      images.push_back(meridian_image(values, hole.horizon().radius, picture_extent, 1));
      images.back().title = title;
    }
  };

  std::vector<Complex> metric(16 * grid.size());
  hole.black_hole->background().components(grid, metric);
  constexpr int t = 0;
  constexpr int phi = 3;
  const auto g = [&](int a, int b, std::size_t p) { return metric[(4 * a + b) * grid.size() + p]; };
  const auto dragging = [&](std::size_t p) { return -g(t, phi, p) / g(phi, phi, p); };
  add("g_tt", [&](std::size_t p) { return g(t, t, p); });
  add("lapse", [&](std::size_t p) { return std::sqrt(-g(t, t, p) - dragging(p) * g(t, phi, p)); });
  add("frame dragging, −g_tφ / g_φφ", dragging);

  std::vector<Complex> function(grid.size());
  for (int k = 0; hole.background && k < std::ssize(hole.background->function_names); ++k) {
    hole.background->sample(k, {}, grid, function);
    add("unknown function " + hole.background->function_names[k],
        [&](std::size_t p) { return function[p]; });
  }
  return images;
}

}  // namespace

Warnings report_backgrounds(const std::filesystem::path& folder, const Plan& plan,
                            std::span<const BackgroundResult> results) {
  const Sheet sheet = background_sheet(plan, results);
  Page page{"Black holes of " + sheet.theory,
            {{"Quantities", &sheet, quantity_figures(plan, results)}, {"Geometry"}}};
  std::size_t end = results.size();
  while (end > 0 && results[end - 1].status == Status::failed) {
    --end;
  }
  try {
    if (end > 0) {
      const ParameterValues& point = plan.grid[end - 1];
      page.sections.back().figures.push_back(
          {"geometry",
           fmt::format("The black hole at {}{}", point_name(plan.theory->description(), point),
                       results[end - 1].status == Status::converged ? "" : " (not converged)"),
           "In a plane through the axis. The ergoregion is where g_tt > 0. What vanishes is left "
           "out.",
           hole_images(hole_on_contour(*plan.theory, point, {}, picture_accuracy))});
    }
  } catch (const std::exception& error) {
    page.warnings.push_back(fmt::format("the black hole is not pictured: {}", error.what()));
  }
  return write_page(folder, plan, std::move(page));
}

}  // namespace carillon
