#include <fmt/format.h>

#include <map>

#include "carillon/report/report.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "report/page.hpp"
#include "report/sweep.hpp"

namespace carillon {
namespace {

constexpr std::size_t most_planes = 6;

using Place = std::function<plot::Point(std::size_t point, Complex omega)>;

/// Roots have no labels, so they are not joined; markers show what leads each eigenfunction.
std::vector<plot::Series> scatter(std::span<const SpectrumResult> results,
                                  const std::vector<std::size_t>& points, const Place& place) {
  std::map<std::pair<int, std::string>, std::vector<plot::Point>> kinds;
  plot::Series doubtful{.name = "not converged", .mark = plot::Mark::warning};
  for (const std::size_t point : points) {
    for (const SpectrumRoot& root : results[point].roots) {
      if (root.status != Status::failed) {
        kinds[{root.leading_l, root.leading_family}].push_back(place(point, root.omega));
      }
      if (root.status == Status::inaccurate) {
        doubtful.points.push_back(place(point, root.omega));
      }
    }
  }
  std::vector<plot::Series> series;
  for (const auto& [kind, roots] : kinds) {
    if (series.size() < plot::distinct_series) {
      series.push_back(
          {fmt::format("led by {}, l = {}", kind.second, kind.first), roots, plot::Mark::scatter});
    } else {
      series.back().name = "all others";
      series.back().points.insert(series.back().points.end(), roots.begin(), roots.end());
    }
  }
  series.push_back(std::move(doubtful));
  return series;
}

plot::Chart plane(const SpectrumRequest& request, std::span<const SpectrumResult> results,
                  const std::vector<std::size_t>& points) {
  plot::Chart chart{{"Re Mω"}, {"Im Mω"}, scatter(results, points, [](std::size_t, Complex omega) {
                      return plot::Point{omega.real(), omega.imag()};
                    })};
  const plot::Point low{request.lowest.real(), request.lowest.imag()};
  const plot::Point high{request.highest.real(), request.highest.imag()};
  chart.series.push_back(
      {"region searched", {low, {high.x, low.y}, high, {low.x, high.y}, low}, plot::Mark::guide});
  return chart;
}

std::vector<plot::Figure> line_figures(const Plan& plan, std::span<const SpectrumResult> results,
                                       const Sweep& sweep, std::size_t index) {
  const SpectrumRequest& request = plan.spectrum.value();
  const SweepLine& line = sweep.lines[index];
  const std::string suffix = index == 0 ? "" : fmt::format("-{}", index + 1);
  const std::string caption = fmt::format("For m = {}{}{}. {}", request.m,
                                          line.name.empty() ? "" : ", ", line.name, sweep.fixed);
  std::vector<plot::Figure> figures{{"spectrum" + suffix, "The spectrum",
                                     caption + " Modes with Im ω > 0 grow.",
                                     plane(request, results, line.points)}};
  if (!sweep.parameter) {
    return figures;
  }
  const std::size_t swept = *sweep.parameter;
  const std::string& name = plan.theory->description().parameters[swept].name;
  figures.front().caption += fmt::format(" Every value of {} is shown.", name);
  const auto against = [&](const char* label, double (*part)(Complex)) {
    return plot::Chart{{name},
                       {.label = label, .noise = plan.solver.tolerance},
                       scatter(results, line.points, [&](std::size_t i, Complex omega) {
                         return plot::Point{plan.grid[i][swept], part(omega)};
                       })};
  };
  figures.push_back({"frequency" + suffix, "Frequency", caption,
                     against("Re Mω", [](Complex omega) { return omega.real(); })});
  figures.push_back({"damping" + suffix, "Damping rate", caption,
                     against("−Im Mω", [](Complex omega) { return -omega.imag(); })});
  return figures;
}

}  // namespace

Warnings report_spectrum(const std::filesystem::path& folder, const Plan& plan,
                         std::span<const SpectrumResult> results) {
  const Sheet sheet = spectrum_sheet(plan, results);
  const Sweep sweep = find_sweep(plan);
  Section section{"Modes", &sheet};
  for (std::size_t line = 0; line < std::min(sweep.lines.size(), most_planes); ++line) {
    append(section.figures, line_figures(plan, results, sweep, line));
  }
  return write_page(folder, plan, {"Spectrum of " + sheet.theory, {std::move(section)}});
}

}  // namespace carillon
