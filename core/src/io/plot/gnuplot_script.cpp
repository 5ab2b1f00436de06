#include "plot/gnuplot_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <span>
#include <string_view>

#include "text/markup.hpp"
#include "text/printable.hpp"

namespace carillon::plot {
namespace {

// Okabe and Ito's colours, which stay apart under each common colour blindness. The markers are
// open and unlike in shape, so that series which coincide, or are printed in grey, still show.
constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"};
constexpr std::array markers{6, 4, 8, 12, 10, 14};

constexpr std::string_view viridis =
    "0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', 5 '#28ae80', "
    "6 '#5ec962', 7 '#addc30', 8 '#fde725'";
constexpr std::string_view blue_to_orange =
    "0 '#08457e', 1 '#56a0d3', 2 '#f7f7f7', 3 '#f0a04b', 4 '#9c3d00'";

// gnuplot lets some markup through to the SVG. So these characters cross it as private-use ones.
struct Disguise {
  std::string_view character, stand_in, entity;
};
constexpr std::array<Disguise, 3> disguises{
    {{"&", "\uE000", "&amp;"}, {"<", "\uE001", "&lt;"}, {">", "\uE002", "&gt;"}}};

/// A string literal of octal escapes only, in which no quote, backquote or macro can act.
std::string literal(std::string_view text) {
  std::string plain = well_formed(excerpt(text));
  for (const Disguise& disguise : disguises) {
    plain = replace_all(plain, disguise.character, disguise.stand_in);
  }
  std::string result = "\"";
  for (const char byte : plain) {
    result += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
  }
  return result + "\" noenhanced";
}

std::string preamble(std::size_t width, std::size_t height) {
  return fmt::format(
      "set encoding utf8\n"
      "set terminal svg size {},{} enhanced font 'DejaVu Sans,13' background '#ffffff'\n"
      "set tics scale 0.7\n",
      width, height);
}

struct Extent {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -std::numeric_limits<double>::infinity();

  void include(double value) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  [[nodiscard]] bool empty() const { return lowest > highest; }
};

bool fits(const Axis& axis, double value) {
  return std::isfinite(value) && (!axis.logarithmic || value > 1e-300);
}

/// 1, 2 or 5 times a power of ten, so that the span holds at most `count` of them.
double round_step(double span, double count) {
  const double unit = std::pow(10.0, std::floor(std::log10(span / count)));
  for (const double multiple : {1, 2, 5}) {
    if (span / (multiple * unit) <= count) {
      return multiple * unit;
    }
  }
  return 10 * unit;
}

std::string logarithmic_scale(std::string_view name, const Extent& extent) {
  const double lowest = std::floor(std::log10(extent.lowest) - 0.05);
  const double highest = std::ceil(std::log10(extent.highest) + 0.05);
  const double decades = std::max(1.0, round_step(highest - lowest, 9));
  return fmt::format(
      "set logscale {0}\nset format {0} '10^{{%T}}'\nset {0}range [1e{1}:1e{2}]\n"
      "set {0}tics 1e{3}\nunset m{0}tics\n",
      name, lowest, highest, decades);
}

/// Ticks carry the digits that tell them apart, however narrow the range.
std::string linear_scale(std::string_view name, const Extent& extent, const Axis& axis = {}) {
  const double size = std::max(std::abs(extent.lowest), std::abs(extent.highest));
  const double spread = extent.highest - extent.lowest;
  const double lone_margin = std::max({size == 0 ? 1 : 0.05 * size, spread, 10 * axis.noise});
  const bool significant = spread > std::max(1e-11 * size, 4 * axis.noise);
  const double margin = significant ? 0.05 * spread : lone_margin;
  const double span = spread + 2 * margin;
  const double fine_step = round_step(span, span < 1e-7 * size ? 3 : span < 1e-3 * size ? 4 : 7);
  const double step = axis.counts ? std::max(1.0, fine_step) : fine_step;
  const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
  const bool plain = size == 0 || (size > 1e-4 && size < 1e6);
  const int digits = 2 + static_cast<int>(std::log10(std::max(1.0, size / step)));
  return fmt::format("set {0}range [{1:.17e}:{2:.17e}]\nset {0}tics {3:e}\nset format {0} '{4}'\n",
                     name, extent.lowest - margin, extent.highest + margin, step,
                     plain ? fmt::format("%.{}f", decimals) : fmt::format("%.{}g", digits));
}

std::string axis_commands(std::string_view name, const Axis& axis, const Extent& extent) {
  return fmt::format("set {}label {}\n", name, literal(axis.label)) +
         (axis.logarithmic ? logarithmic_scale(name, extent) : linear_scale(name, extent, axis));
}

std::string style(const Series& series, std::size_t index) {
  const char* colour = colours.at(index % colours.size());
  const std::size_t round = index / colours.size();
  const int marker = markers.at((index + round) % markers.size());
  switch (series.mark) {
    case Mark::joined:
      return fmt::format("linespoints lc '{}' lw 1.4 dt {} pt {} ps 0.8 pointinterval {}", colour,
                         round + 1, marker, 1 + series.points.size() / 60);
    case Mark::scatter:
      return fmt::format("points lc '{}' lw 1.4 pt {} ps 0.9", colour, marker);
    case Mark::line:
      return fmt::format("lines lc '{}' lw 1.8 dt {}", colour, round + 1);
    case Mark::guide:
      return "lines lc '#666666' lw 1 dt 2";
    case Mark::warning:
      break;
  }
  return "points lc '#000000' lw 2 pt 2 ps 1.3";
}

std::string chart_script(const Chart& chart) {
  Extent x;
  Extent y;
  std::string data;
  std::vector<std::string> clauses;
  std::size_t styled = 0;
  std::size_t longest_name = 0;
  for (const Series& series : chart.series) {
    std::string block;
    for (const Point& point : series.points) {
      if (fits(chart.x, point.x) && fits(chart.y, point.y)) {
        x.include(point.x);
        y.include(point.y);
        block += fmt::format("{} {}\n", point.x, point.y);
      } else if (!block.empty() && !block.ends_with("\n\n")) {
        block += '\n';
      }
    }
    // A series with no point keeps its style, so that the others match from figure to figure.
    const std::string look = style(series, styled);
    styled += series.mark == Mark::guide || series.mark == Mark::warning ? 0 : 1;
    if (!block.empty()) {
      data += fmt::format("$s{} << END\n{}END\n", clauses.size(), block);
      clauses.push_back(
          fmt::format("$s{} with {} title {}", clauses.size(), look, literal(series.name)));
      longest_name = std::max(longest_name, character_count(excerpt(series.name)));
    }
  }
  if (clauses.empty()) {
    return {};
  }
  // The key stands below the plot, where it can hide no data.
  const std::size_t key_columns = std::clamp<std::size_t>(72 / (longest_name + 7), 1, 5);
  const std::size_t key_rows = (clauses.size() + key_columns - 1) / key_columns;
  const std::size_t key_height = 19 * key_rows + 6;
  const std::size_t width = std::max<std::size_t>(620, 7 * longest_name + 80);
  const auto height = static_cast<double>(400 + key_height);
  return preamble(width, 400 + key_height) + data + axis_commands("x", chart.x, x) +
         axis_commands("y", chart.y, y) +
         fmt::format(
             "set grid lc '#dddddd' lw 0.6 dt solid\nset bmargin at screen {}\nset rmargin 4\n"
             "set key at screen 0.5, screen {} center top vertical maxrows {} Left reverse "
             "samplen 2 font ',11' spacing 1.15\nplot {}\n",
             (static_cast<double>(key_height) + 62) / height,
             static_cast<double>(key_height) / height, key_rows, fmt::join(clauses, ", "));
}

std::string colour_scale(const Image& image, const Extent& extent) {
  const std::string common = fmt::format(
      "unset logscale cb\nset cblabel {}\nset palette defined ({})\n", literal(image.colour_label),
      image.shading == Shading::diverging ? blue_to_orange : viridis);
  if (image.shading == Shading::diverging) {
    return common + "set cbrange [-1:1]\nset cbtics 1\nset format cb '%g'\n";
  }
  if (image.shading == Shading::sequential) {
    return common + linear_scale("cb", extent);
  }
  // Whole decades would waste much of the palette.
  return common + logarithmic_scale("cb", extent) +
         fmt::format("set cbrange [{:e}:{:e}]\n", extent.lowest,
                     std::max(extent.highest, 10 * extent.lowest));
}

/// Empty if the image is blank. Its values are appended to `pixels`.
std::string image_commands(const Image& image, std::string& pixels) {
  const Axis colour{.logarithmic = image.shading == Shading::logarithmic};
  Extent extent;
  const std::size_t start = pixels.size();
  for (double value : image.values) {
    if (fits(colour, value)) {
      extent.include(value);
    } else {
      value = NAN;
    }
    const auto bytes = std::bit_cast<std::array<char, sizeof value>>(value);
    pixels.append(bytes.data(), bytes.size());
  }
  const std::size_t rows = image.columns == 0 ? 0 : image.values.size() / image.columns;
  if (extent.empty() || rows < 2 || image.columns < 2) {
    return {};
  }
  const double dx = (image.x.highest - image.x.lowest) / static_cast<double>(image.columns - 1);
  const double dy = (image.y.highest - image.y.lowest) / static_cast<double>(rows - 1);
  const auto edge_to_edge = [](std::string_view name, const Interval& centres, double pixel) {
    return linear_scale(name, {centres.lowest, centres.highest}) +
           fmt::format("set {}range [{:.17e}:{:.17e}]\nset {}tics {:e}\n", name,
                       centres.lowest - pixel / 2, centres.highest + pixel / 2, name,
                       round_step(centres.highest - centres.lowest, 5.5));
  };
  std::string script =
      colour_scale(image, extent) + edge_to_edge("x", image.x, dx) +
      edge_to_edge("y", image.y, dy) +
      fmt::format("set title {} offset 0,-0.6\nset xlabel {}\nset ylabel {}\nunset object\n",
                  literal(image.title), literal(image.x_label), literal(image.y_label));
  if (image.disc > 0) {
    script += fmt::format(
        "set object 1 circle at 0,0 size {:e} front clip fc '#000000' fs solid noborder\n",
        image.disc);
  }
  script += fmt::format(
      "plot '/dev/fd/{}' binary skip={} array=({},{}) format='%float64' origin=({:.17e},{:.17e}) "
      "dx={:.17e} dy={:.17e} with image",
      pixels_descriptor, start, image.columns, rows, image.x.lowest, image.y.lowest, dx, dy);
  if (image.cross) {
    script += fmt::format(
        ", '+' every ::0::0 using ({:.17e}):({:.17e}) with points pt 1 ps 1.6 lw 2 lc '#ffffff'",
        image.cross->x, image.cross->y);
  }
  return script + "\n";
}

std::string images_script(std::span<const Image> images, std::string& pixels) {
  std::vector<std::string> panels;
  for (const Image& image : images) {
    if (std::string panel = image_commands(image, pixels); !panel.empty()) {
      panels.push_back(std::move(panel));
    }
  }
  if (panels.empty()) {
    return {};
  }
  const std::string common = "unset key\nset tics out nomirror\nset size ratio -1\n";
  if (panels.size() == 1) {
    return preamble(620, 480) + common + "set rmargin at screen 0.8\n" + panels.front();
  }
  const std::size_t columns = std::min<std::size_t>(panels.size(), 3);
  const std::size_t rows = (panels.size() + columns - 1) / columns;
  return preamble(410 * columns, 340 * rows) + common +
         fmt::format("set multiplot layout {},{}\n{}unset multiplot\n", rows, columns,
                     fmt::join(panels, ""));
}

}  // namespace

Script gnuplot_script(const Figure& figure) {
  const auto* chart = std::get_if<Chart>(&figure.content);
  Script script;
  script.commands =
      chart != nullptr ? chart_script(*chart)
                       : images_script(std::get<std::vector<Image>>(figure.content), script.pixels);
  return script;
}

std::string finish_svg(std::string svg, const Figure& figure) {
  for (const Disguise& disguise : disguises) {
    svg = replace_all(svg, disguise.stand_in, disguise.entity);
  }
  svg = replace_all(svg, "font-family=\"DejaVu Sans\"",
                    "font-family=\"DejaVu Sans, Verdana, sans-serif\"");
  return replace_all(svg, "<title>Gnuplot</title>", "<title>" + escaped(figure.title) + "</title>");
}

}  // namespace carillon::plot
