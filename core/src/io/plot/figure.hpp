// What a figure shows, apart from the tool that draws it. Every string is plain text.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace carillon::plot {

struct Point {
  double x = 0;
  double y = 0;
};

struct Interval {
  double lowest = 0;
  double highest = 1;
};

struct Axis {
  std::string label{};
  bool logarithmic = false;
  /// Whether ticks fall on whole numbers only.
  bool counts = false;
  /// The error of the values. A linear axis does not magnify differences of that size.
  double noise = 0;
};

enum class Mark {
  joined,   ///< Markers on a line.
  scatter,  ///< Markers alone.
  line,     ///< A line alone.
  guide,    ///< A thin grey line, for what is not a result.
  warning,  ///< Black crosses, over results that are not to be trusted.
};

struct Series {
  std::string name{};
  /// A point that is not finite, or not positive on a logarithmic axis, breaks the line.
  std::vector<Point> points{};
  Mark mark = Mark::joined;
};

/// So many series differ in colour or marker; more could not be told apart.
inline constexpr std::size_t distinct_series = 12;

struct Chart {
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
};

enum class Shading {
  sequential,
  logarithmic,
  diverging,  ///< From -1 to 1.
};

struct Image {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::string colour_label{};
  /// The centres of the first and last pixels.
  Interval x{};
  Interval y{};
  std::size_t columns = 0;
  /// Row by row from the lowest y. NaN is left blank.
  std::vector<double> values{};
  Shading shading = Shading::sequential;
  std::optional<Point> cross{};
  /// The radius of a black disc about the origin.
  double disc = 0;
};

struct Figure {
  /// The stem of its file.
  std::string name{};
  std::string title{};
  std::string caption{};
  std::variant<Chart, std::vector<Image>> content{};
};

}  // namespace carillon::plot
