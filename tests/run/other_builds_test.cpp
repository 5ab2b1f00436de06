// Folders that release 1 or another build of the plugin wrote.
#include <atomic>
#include <cmath>
#include <new>
#include <sstream>

#include "carillon/run/carry_out.hpp"
#include "carillon/store/fingerprint.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "run/old_folder.hpp"
#include "store/record_file.hpp"
#include "store/row_bytes.hpp"
#include "support/near.hpp"
#include "support/process.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t spin = 0;
constexpr std::size_t gauss_bonnet = 1;

Edit scaled(std::size_t parameter, double factor) {
  return {.values = [=](ParameterValues& values) { values[parameter] *= factor; }};
}

/// Carries out a run, and keeps its notes.
struct Listener {
  explicit Listener(const fs::path& out) : options{.out = out} {
    options.note = [this](const std::string& text) { notes += text + "\n"; };
  }

  CarryOutOptions options;
  std::string notes;
};

/// The columns of release 1's CSV file, which later ones may add to, have the same text.
void check_same_table(const fs::path& old_file, const Sheet& sheet) {
  std::istringstream lines(read_file(old_file));
  std::string line;
  std::getline(lines, line);
  std::vector<std::size_t> columns;
  std::istringstream names(line);
  for (std::string name; std::getline(names, name, ',');) {
    columns.push_back(std::ranges::find(sheet.columns, name) - sheet.columns.begin());
  }
  std::size_t index = 0;
  for (; std::getline(lines, line) && index < sheet.size; ++index) {
    const Row row = sheet.row(index);
    std::string now;
    for (const std::size_t column : columns) {
      now += csv_field(row.at(column)) + ",";
    }
    CHECK(now == line + ",");
  }
  CHECK(index == sheet.size);
  CHECK(lines.eof());
}

}  // namespace

TEST_CASE("release 1's finished folders open with every digit, and are verified once") {
  SUBCASE("run") {
    const OldFolder folder("finished");
    Listener listener(folder.out);
    const auto done = carry_out_modes(folder.plan, listener.options);
    check_same_table(folder.original / "modes.csv", modes_sheet(folder.plan, done.rows));
    CHECK(contains(listener.notes, "(4 checked)"));
    CHECK(contains(listener.notes, "resuming: 4 of 4"));
    CHECK(header_of(folder.out / "checkpoint.bin").value().version == 2);
    CHECK(folder.verified_rows() == 0);
  }
  SUBCASE("spectrum") {
    const OldFolder folder("spectrum");
    const auto done = carry_out_spectra(folder.plan, {.out = folder.out});
    check_same_table(folder.original / "spectrum.csv", spectrum_sheet(folder.plan, done.rows));
  }
  SUBCASE("background") {
    const OldFolder folder("background");
    const auto done = carry_out_backgrounds(folder.plan, {.out = folder.out});
    check_same_table(folder.original / "background.csv", background_sheet(folder.plan, done.rows));
  }
}

TEST_CASE("release 1's killed folder resumes, and its failed row is tried again" *
          doctest::test_suite("slow")) {
  const OldFolder folder("killed");
  const fs::path old_file = folder.original / "checkpoint.bin";
  const RecordFile old_rows(old_file, File::Access::read, header_of(old_file).value());
  Listener listener(folder.out);
  const auto done = carry_out_modes(folder.plan, listener.options);
  CHECK(contains(listener.notes, "resuming: 4 of 6"));
  for (std::size_t row = 1; row <= 4; ++row) {
    CHECK(done.rows[row].omega == decode_row<ModeResult>(old_rows.read(row).bytes, 1).omega);
  }
  // Release 1's value, from a run that was not killed.
  CHECK(done.rows[5].omega == near({0.375989768, -0.088833621}, 1e-7));
  CHECK(done.rows[0].status == Status::failed);
  CHECK(OutputDirectory(folder.out, folder.plan, "run").checkpoint().read_stored(0).release !=
        "1.0");
}

TEST_CASE("an edit is refused once it moves omega by more than the error, and not before") {
  // At spin 0.3, d omega / d spin is 0.19 by Leaver's method, and the errors are 5e-8.
  OldFolder folder("finished");
  folder.rebuild(scaled(spin, 1 + 2e-6));
  folder.check_refusal("(l, m, n) = (2, 2, 0) polar at spin = 0.3: omega moves by 1.1e-07");
  folder.rebuild(scaled(spin, 1 + 2e-7));
  CHECK(folder.verified_rows() == 4);
  folder.rebuild(scaled(spin, 1 + 1e-4));
  folder.check_refusal("omega moves by");
}

TEST_CASE("an edit that leaves omega alone is refused if the stored solution no longer is one") {
  OldFolder folder("finished");
  SUBCASE("a field is rescaled") {
    folder.rebuild({.term = [](const Term& term) { return term.field == 0 ? 1.01 : 1.0; }});
    folder.check_refusal("the eigenfunction changes");
  }
  SUBCASE("the plugin throws") {
    folder.rebuild({.spy = [](const ParameterValues&) { throw std::domain_error("a typo"); }});
    folder.check_refusal("it now fails: a typo");
  }
  SUBCASE("an equation is only multiplied through") {
    folder.rebuild({.term = [](const Term&) { return -3.0; }});
    CHECK(folder.verified_rows() == 4);
  }
}

TEST_CASE("an edit that leaves the equations with no common solution is refused" *
          doctest::test_suite("slow")) {
  OldFolder folder("finished");
  folder.rebuild({.term = [](const Term& term) {
    return term.equation == 0 && term.derivative.r == 2 ? 1 + 1e-4 : 1.0;
  }});
  folder.check_refusal("they do not all hold under this one: (l, m, n) = (2, 2, 0) polar");
}

TEST_CASE("an edit that shows only in a shift, a spectrum or a background is refused") {
  SUBCASE("shift") {
    OldFolder folder("killed");
    folder.rebuild(scaled(gauss_bonnet, 1 + 1e-4));
    folder.check_refusal("axial at spin = 0: the shift moves by");
  }
  SUBCASE("spectrum") {
    OldFolder folder("spectrum");
    // The hole at rest becomes one that turns slowly, which is still a sound theory.
    folder.rebuild({.values = [](ParameterValues& values) { values[spin] += 1e-4; }});
    folder.check_refusal("the root 0.373672-0.088962i is no longer found");
  }
  SUBCASE("background") {
    OldFolder folder("background");
    folder.rebuild(scaled(gauss_bonnet, 1 + 1e-4));
    folder.check_refusal("scalar_charge moves by");
  }
}

TEST_CASE("a mode of a hole that is solved for tells a rebuild from an edit") {
  OldFolder folder("killed");
  fs::remove_all(folder.out);
  folder.plan.shift.reset();
  folder.plan.grid = {folder.plan.grid.back()};
  {
    OutputDirectory out(folder.out, folder.plan, "run");
    REQUIRE(run_modes(folder.plan, {.checkpoint = &out.checkpoint()}).at(0).error < 1e-7);
  }
  folder.rebuild();
  CHECK(folder.verified_rows() == 1);
  // The coupling moves omega by 2.3e-3, as its square.
  folder.rebuild(scaled(gauss_bonnet, 1 + 1e-4));
  folder.check_refusal("omega moves by 4.");
}

TEST_CASE("a root that an edit brings into the rectangle is refused") {
  OldFolder folder("spectrum");
  fs::remove_all(folder.out);
  {
    OutputDirectory out(folder.out, folder.plan, "spectrum");
    out.checkpoint().add(0, encode_row(SpectrumResult{Status::converged, {}, {}}));
  }
  folder.rebuild();
  folder.check_refusal("there is a new root at 0.373672-0.088962i");
}

TEST_CASE("a check that is stopped goes on from where it was") {
  OldFolder folder("finished");
  std::stop_source source;
  Progress last;
  FolderOptions options{.threads = 1,
                        .progress =
                            [&](const Progress& now) {
                              last = now;
                              if (now.done == 3) {
                                source.request_stop();
                              }
                            },
                        .stop = source.get_token()};
  CHECK_THROWS_AS(static_cast<void>(folder.verified_rows(options)), Interrupted);
  options.stop = {};
  SUBCASE("under the same build") {
    CHECK(folder.verified_rows(options) == 4);
    CHECK(last.resumed == 3);
  }
  SUBCASE("but not under another") {
    folder.rebuild();
    CHECK(folder.verified_rows(options) == 4);
    CHECK(last.resumed == 0);
  }
  CHECK_FALSE(fs::exists(folder.out / ".verified"));
}

TEST_CASE("a checkpoint is known by its records when its manifest is stale or missing") {
  OldFolder folder("finished");
  REQUIRE(folder.verified_rows() == 4);
  SUBCASE("after a kill") {
    fs::copy(folder.original / "run.json", folder.out, fs::copy_options::overwrite_existing);
  }
  SUBCASE("as a copy") {
    const fs::path checkpoint = folder.out / "checkpoint.bin";
    folder.out = folder.scratch.write("copy/checkpoint.bin", read_file(checkpoint)).parent_path();
  }
  folder.rebuild(scaled(spin, 1.01));
  folder.check_refusal("omega moves by");
  folder.rebuild();
  CHECK(folder.verified_rows() == 4);
}

TEST_CASE("results with no checkpoint to check are not overwritten by another build") {
  const OldFolder folder("finished");
  fs::remove(folder.out / "checkpoint.bin");
  folder.check_refusal("checkpoint.bin has no rows to check");
}

TEST_CASE("a theory that came from no file is checked at every resumption") {
  OldFolder folder("finished");
  folder.plan.plugin_path.clear();
  CHECK(folder.verified_rows() == 4);
  folder.plan.theory = edited(folder.stock, scaled(spin, 1.01));
  folder.check_refusal("omega moves by");
}

TEST_CASE("a row is tried again if memory or another release failed it, and only then") {
  OldFolder folder("finished");
  std::atomic<int> holes = 0;
  std::function<void()> trouble = [] {};
  folder.rebuild({.spy = [&](const ParameterValues& values) {
    ++holes;
    if (values[spin] == 0.3) {
      trouble();
    }
  }});
  const fs::path path = folder.scratch.path() / "rows.bin";
  const auto last_row = [&] {
    holes = 0;
    Checkpoint checkpoint(path, 1, 4);
    return run_modes(folder.plan, {.checkpoint = &checkpoint}).back();
  };
  SUBCASE("memory") {
    trouble = [] { throw std::bad_alloc(); };
    CHECK(contains(last_row().message, "not enough memory"));
    trouble = [] {};
    CHECK(last_row().status == Status::converged);
    CHECK(last_row().status == Status::converged);
    CHECK(holes == 0);
  }
  SUBCASE("any other cause") {
    trouble = [] { throw std::domain_error("no hole"); };
    CHECK(contains(last_row().message, "no hole"));
    trouble = [] {};
    CHECK(contains(last_row().message, "no hole"));
    CHECK(holes == 0);
  }
  SUBCASE("another release") {
    const StoredRow failed{encode_row(ModeResult()), row_format_version, "0.9"};
    folder.scratch.write(path,
                         encode_header({.key = 1, .rows = 4}) + encode_record(1, {3, failed}));
    CHECK(last_row().status == Status::converged);
  }
}

}  // namespace carillon::testing
