#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "carillon/writers/sheet.hpp"

using namespace carillon;

namespace {

std::string printed(Format format) {
  const std::vector<Row> rows = {{"toy", std::int64_t{2}, 0.5, Estimate{0.123456, 1e-4}, "fine"},
                                 {"toy", std::int64_t{-12}, 10.0, Cell(), "a, \"b\"\n\xFF"}};
  const Sheet sheet{.kind = "modes",
                    .theory = "toy",
                    .conventions = {{"x", "a length"}},
                    .columns = {"theory", "m", "x", "value", "message"},
                    .size = rows.size(),
                    .row = [&](std::size_t i) { return rows[i]; },
                    .notes = {"A note."}};
  std::ostringstream out;
  write_sheet(out, sheet, format);
  return out.str();
}

}  // namespace

TEST_CASE("the table states its conventions, and aligns numbers on their points") {
  CHECK(printed(Format::table) ==
        "# theory: toy\n"
        "# x: a length\n"
        "  m     x  value  message\n"
        "  2   0.5  0.123  fine\n"
        "-12  10        -  a, \"b\" \xFF\n"
        "# A note.\n");
}

TEST_CASE("CSV has one header line, no comments and every digit") {
  CHECK(printed(Format::csv) ==
        "theory,m,x,value,message\n"
        "toy,2,0.5,0.123456,fine\n"
        "toy,-12,10.0,,\"a, \"\"b\"\"\n\xFF\"\n");
  CHECK(csv_field(Estimate{0.1 + 0.2, 1}) == "0.30000000000000004");
  CHECK(csv_field(Bound{NAN}).empty());
}

TEST_CASE("text cannot become a formula in CSV, and a negative number stays a number") {
  CHECK(csv_field("=1+1") == "'=1+1");
  CHECK(csv_field("+1") == "'+1");
  CHECK(csv_field("-1") == "'-1");
  CHECK(csv_field("@SUM(1,2)") == "\"'@SUM(1,2)\"");
  CHECK(csv_field("\t=1") == "\"'\t=1\"");
  CHECK(csv_field("a;=1") == "\"a;=1\"");
  CHECK(csv_field(-0.25) == "-0.25");
}

TEST_CASE("JSON is valid and versioned, with null for what has no value") {
  const auto json = nlohmann::json::parse(printed(Format::json));
  CHECK(json.at("format") == "carillon.modes");
  CHECK(json.at("format_version") == 1);
  CHECK(json.at("conventions").at("x") == "a length");
  CHECK(json.at("notes").at(0) == "A note.");
  CHECK(json.at("rows").at(0).at("value") == 0.123456);
  CHECK(json.at("rows").at(1).at("value").is_null());
  CHECK(json.at("rows").at(1).at("message") == "a, \"b\"\n\uFFFD");
}

TEST_CASE("the table shows the digits that the error allows") {
  CHECK(display_text(Estimate{0.37367168441804, 3e-9}) == "0.37367168");
  CHECK(display_text(Estimate{0.37367168441804, 6e-9}) == "0.3736717");
  CHECK(display_text(Estimate{0.37367168441804177, 0}) == "0.373671684418042");
  CHECK(display_text(Estimate{-1e-12, 1e-4}) == "0.000");
  CHECK(display_text(Estimate{270.93, 3}) == "2.7e+02");
  CHECK(display_text(Estimate{0.37, 20}) == "?");
  CHECK(display_text(Estimate{0.37, NAN}) == "?");
}

TEST_CASE("a shown number is within one unit of its last digit of any value within the error") {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double value = 3 * uniform(random);
    const double error = std::pow(10.0, -7 + 5 * uniform(random));
    const std::string text = display_text(Estimate{value, error});
    const double unit = std::pow(10.0, -static_cast<double>(text.size() - text.find('.') - 1));
    CHECK(std::abs(std::stod(text) - value) + error <= unit);
    CHECK(unit < 20 * error);
  }
}

TEST_CASE("the table never shows an error as less than it is") {
  CHECK(display_text(Bound{1.21e-9}) == "1.3e-09");
  CHECK(display_text(Bound{1e-8}) == "1.0e-08");
  CHECK(display_text(Bound{9.95e-3}) == "1.0e-02");
  CHECK(display_text(Bound{0}) == "0");
}
