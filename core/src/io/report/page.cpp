#include "report/page.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <map>

#include "carillon/store/output_file.hpp"
#include "carillon/version.hpp"
#include "plot/draw.hpp"
#include "report/html_table.hpp"
#include "text/markup.hpp"

namespace carillon {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view style_sheet = R"(
body { font: 16px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff;
       max-width: 80rem; margin: 0 auto; padding: 1rem 1.5rem 3rem; overflow-wrap: anywhere; }
h1 { margin-bottom: 0; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
nav a { margin-right: 1rem; color: #005a8e; }
.verdict { font-weight: 600; }
.alert, .note { padding: .4rem .8rem; border-left: .4rem solid #0072b2; background: #e9f3fa; }
.alert { border-color: #d55e00; background: #fdeee2; }
.scroll { max-height: 34rem; overflow: auto; border: 1px solid #ccc; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: #eee; }
td.message { text-align: left; white-space: normal; }
td.message:not(:empty) { min-width: 20rem; }
tbody tr:nth-child(even) { background: #f8f8f8; }
tbody tr.inaccurate { background: #ffefb8; }
tbody tr.failed { background: #f9cfb4; }
tr.inaccurate .status, tr.failed .status { font-weight: 700; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1rem; font-size: .85rem; }
dt { font-family: monospace; }
dd { margin: 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr));
           gap: 1.5rem; align-items: start; }
figure { margin: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
img { max-width: 100%; }
figcaption { font-size: .9rem; }
pre { background: #f5f5f5; padding: .8rem; white-space: pre-wrap; }
@media print { .scroll { max-height: none; } nav { display: none; } }
)";

/// SVG by the name of its figure.
using Drawings = std::map<std::string, std::string>;

Drawings draw_all(Page& page) {
  std::vector<const plot::Figure*> figures;
  for (const Section& section : page.sections) {
    for (const plot::Figure& figure : section.figures) {
      figures.push_back(&figure);
    }
  }
  std::vector<std::string> svgs(figures.size());
  std::vector<std::string> failures(figures.size());
  tbb::parallel_for(std::size_t{0}, figures.size(), [&](std::size_t k) {
    try {
      svgs[k] = plot::draw(*figures[k]);
    } catch (const plot::PlotterMissing& error) {
      failures[k] =
          fmt::format("no figure was drawn, since {}; the results are kept", error.what());
    } catch (const std::runtime_error& error) {
      failures[k] =
          fmt::format("figures are missing, since {}; the results are kept", error.what());
    }
  });

  Drawings drawings;
  for (std::size_t k = 0; k < figures.size(); ++k) {
    if (!svgs[k].empty()) {
      drawings[figures[k]->name] = std::move(svgs[k]);
    } else if (!failures[k].empty() && std::ranges::count(page.warnings, failures[k]) == 0) {
      page.warnings.push_back(failures[k]);
    }
  }
  return drawings;
}

void store_figures(const fs::path& folder, const Drawings& drawings) {
  if (drawings.empty()) {
    return;
  }
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw StoreError(fmt::format("cannot create {}: {}", folder.string(), error.message()));
  }
  for (const auto& [name, svg] : drawings) {
    write_atomically(folder / (name + ".svg"), svg);
  }
}

std::string base64(std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Digits = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  return std::string(Digits(bytes.begin()), Digits(bytes.end())) +
         std::string((3 - bytes.size() % 3) % 3, '=');
}

/// As an image, an SVG keeps its identifiers to itself and can run nothing.
std::string html_figure(const plot::Figure& figure, const std::string& svg) {
  const auto* images = std::get_if<std::vector<plot::Image>>(&figure.content);
  return fmt::format(
      "<figure{0}><img alt=\"{1}\" src=\"data:image/svg+xml;base64,{2}\">\n"
      "<figcaption><b>{1}.</b> {3} <code>figures/{4}.svg</code></figcaption></figure>\n",
      images != nullptr && images->size() > 1 ? " class=\"wide\"" : "", escaped(figure.title),
      base64(svg), escaped(figure.caption), escaped(figure.name));
}

/// Empty if the section has nothing to show.
std::string html_section(const Plan& plan, const Section& section, const Drawings& drawings) {
  std::string figures;
  for (const plot::Figure& figure : section.figures) {
    if (const auto found = drawings.find(figure.name); found != drawings.end()) {
      figures += html_figure(figure, found->second);
    }
  }
  return (section.table == nullptr ? "" : html_table(*section.table, plan.theory->description())) +
         (figures.empty() ? "" : "<div class=\"figures\">\n" + figures + "</div>\n");
}

std::string html_input(const Plan& plan) {
  std::string html = fmt::format("<pre>\n{}</pre>\n", escaped(plan.input_text));
  for (const std::string& setting : plan.overrides) {
    html += fmt::format("<p><code>--set {}</code></p>\n", escaped(setting));
  }
  return html;
}

std::string html_page(const Plan& plan, const Page& page, const Drawings& drawings) {
  std::string links;
  std::string body;
  std::size_t count = 0;
  const auto add = [&](const std::string& heading, const std::string& html) {
    if (!html.empty()) {
      links += fmt::format("<a href=\"#s{}\">{}</a>\n", ++count, escaped(heading));
      body += fmt::format("<h2 id=\"s{}\">{}</h2>\n{}", count, escaped(heading), html);
    }
  };
  for (const Section& section : page.sections) {
    add(section.heading, html_section(plan, section, drawings));
  }
  add("Input", html_input(plan));

  std::string warnings;
  for (const std::string& warning : page.warnings) {
    warnings += fmt::format("<p class=\"alert\">Warning: {}.</p>\n", escaped(warning));
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" "
      "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n"
      "<p>{2}. Computed by Carillon {3}.</p>\n<nav>\n{4}</nav>\n{5}{6}</body>\n</html>\n",
      escaped(page.title), style_sheet, escaped(plan.theory->description().summary), version(),
      links, warnings, body);
}

}  // namespace

Warnings write_page(const fs::path& folder, const Plan& plan, Page page) {
  const Drawings drawings = draw_all(page);
  store_figures(folder / "figures", drawings);
  write_atomically(folder / "report.html", html_page(plan, page, drawings));
  return std::move(page.warnings);
}

}  // namespace carillon
