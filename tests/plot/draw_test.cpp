#include "plot/draw.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"
#include "text/markup.hpp"

namespace carillon::plot {
namespace {

using testing::contains;

/// The texts of an SVG, one a line, as an XML parser finds them.
std::string texts_of(const std::string& svg) {
  testing::ScratchFolder folder;
  const std::string script = R"(import sys, xml.etree.ElementTree as tree
for e in tree.parse(sys.argv[1]).iter():
    assert not e.tag.endswith('script')
    if e.tag.endswith(('}text', '}title')): print(''.join(e.itertext()).strip()))";
  const testing::Outcome parsed =
      testing::run_command({testing::python_path(), "-X", "utf8", "-c", script,
                            folder.write("figure.svg", svg).string()});
  REQUIRE_MESSAGE(parsed.status == 0, parsed.err);
  return "\n" + parsed.out;
}

Figure chart_of(std::vector<Point> points, const std::string& text = "curve", bool log = false) {
  Chart chart;
  chart.x.label = "x " + text;
  chart.y = {"y " + text, log};
  chart.series.push_back({text, std::move(points)});
  return {"name", "title " + text, "", chart};
}

TEST_CASE("a user's text stays text, in the script and in the SVG") {
  for (const std::string text : {"<script>x</script>", "a & b &#x41; &amp;", "it's \"so\" \\n \\",
                                 "`echo ran` @macro $x", "h_tt^2 {/Bold b} %d", "]]> Mω ☃"}) {
    CAPTURE(text);
    const std::string texts = texts_of(draw(chart_of({{0, 1}, {1, 3}}, text)));
    for (const std::string prefix : {"", "x ", "y ", "title "}) {
      CHECK(contains(texts, "\n" + prefix + text + "\n"));
    }
    const Image image{
        .title = text, .colour_label = "c " + text, .columns = 2, .values = {1, 2, NAN, 4}};
    const std::string pictured = texts_of(draw({"name", "", "", std::vector{image, image}}));
    CHECK(contains(pictured, "\n" + text + "\n"));
    CHECK(contains(pictured, "\nc " + text + "\n"));
  }
}

TEST_CASE("line ends and bad UTF-8 leave the SVG well formed") {
  CHECK(contains(texts_of(draw(chart_of({{0, 1}}, "a\nb\xFF"))), "\na b\uFFFD\n"));
  CHECK(escaped("\xC0\xAF\x01\xED\xA0\x80<") == "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD&lt;");
}

TEST_CASE("ticks carry the digits that tell them apart") {
  const std::string texts = texts_of(draw(chart_of({{0, 0.37367101}, {1, 0.37367129}})));
  CHECK(contains(texts, "\n0.3736711\n"));
  CHECK(contains(texts, "\n0.3736712\n"));
}

TEST_CASE("an axis does not magnify a difference that is within the error") {
  Figure figure = chart_of({{0, 0.53260024}, {1, 0.53260025}});
  std::get<Chart>(figure.content).y.noise = 1e-8;
  const std::string texts = texts_of(draw(figure));
  CHECK(contains(texts, "\n0.52\n"));
  CHECK(contains(texts, "\n0.54\n"));
}

TEST_CASE("points that an axis cannot hold are left out, and a figure of none is not drawn") {
  CHECK(
      contains(draw(chart_of({{0, 0}, {1, 1e-9}, {2, INFINITY}, {NAN, 1}}, "c", true)), "</svg>"));
  CHECK(draw(chart_of({{0, 0}, {1, NAN}}, "c", true)).empty());
}

}  // namespace
}  // namespace carillon::plot
