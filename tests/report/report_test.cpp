#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>

#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;

const std::string one_mode = R"(theory = "gr_kerr"
[[modes]]
l = 2
m = 2
family = "axial"
)";

fs::path data(const std::string& name) { return source_tree() / "tests/report/data" / name; }

/// On Debian the browser is required, so that these tests cannot lapse unseen.
bool without_browser() {
  const bool absent = built_with_conda() && run_command({"chromium", "--version"}).status != 0;
  WARN_FALSE_MESSAGE(absent, "there is no Chromium, so the page is not inspected");
  return absent;
}

/// What headless Chromium finds in a report that is alone in its folder, with no network.
std::string inspect(const fs::path& report) {
  ScratchFolder folder;
  folder.write("report.html", read_file(report));
  const fs::path inspector = folder.write("inspector.html", read_file(data("inspector.html")));
  std::vector<std::string> command{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--host-resolver-rules=MAP * ~NOTFOUND",
                                   "--allow-file-access-from-files",
                                   "--user-data-dir=" + (folder.path() / "profile").string(),
                                   "--dump-dom",
                                   "file://" + inspector.string()};
  if (geteuid() == 0) {
    command.emplace_back("--no-sandbox");
  }
  const Outcome browser = run_command(command);
  REQUIRE_MESSAGE(browser.status == 0, browser.err);
  std::string found = browser.out.substr(0, browser.out.find("</pre>"));
  for (const char* fact :
       {"broken images: 0", "outside references: 0", "foreign elements: 0", "overflow: false"}) {
    CHECK_MESSAGE(contains(found, fact), found);
  }
  return found;
}

struct Session {
  ScratchFolder folder;
  fs::path input;
  fs::path out = folder.path() / "out";

  Outcome run(const std::string& command, const std::string& text,
              std::vector<std::string> options = {}, const Surroundings& surroundings = {}) {
    input = folder.write("input.toml", text);
    options.insert(options.begin(), {command, input.string(), "--out", out.string()});
    return run_program(options, surroundings);
  }

  [[nodiscard]] std::string page() const { return inspect(out / "report.html"); }
};

TEST_CASE("a run leaves an archive that h5py reads, and a page that Chromium draws" *
          doctest::test_suite("slow")) {
  Session session;
  const Outcome run = session.run("run", R"(# </pre><marquee>&amp; Mω</marquee>
theory = "gr_kerr"
parameters.spin = [0.23, 0.0]
solver.contour_angle = 0
modes = [{ l = 2, m = 2 }]
fields = { height = [0.5, 1, 7], chi = [0.2, -0.7] }
diagnostics.map_points = 5
)",
                                  {"--set", "solver.tolerance=1e-7"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  CHECK(run.err == "");
  const Outcome read = run_command({python_path(), data("check_archive.py").string(),
                                    session.out.string(), session.input.string()});
  CHECK_MESSAGE(read.status == 0, read.err);

  CHECK(contains(read_file(session.out / "figures/tracks.svg"), "Re Mω"));
  if (without_browser()) {
    return;
  }

  const std::string page = session.page();
  for (const std::string title :
       {"The complex plane", "Frequency", "Damping rate", "Error", "Decay of the coefficients",
        "Fields of (2, 2, 0) axial", "Residual ratio", "Parity dominance", "Newton's method",
        "Change with resolution", "Map of the residual"}) {
    CHECK_MESSAGE(contains(page, "drawn: " + title), title);
  }
  CHECK(contains(page, "rows that stand out: 0"));
  CHECK(contains(page, "In every row: theory = gr_kerr."));
  CHECK(contains(page, "# &lt;/pre&gt;&lt;marquee&gt;&amp;amp; Mω"));
}

TEST_CASE("rows that did not converge stand out, and a failed row has no value" *
          doctest::test_suite("slow")) {
  Session rough;
  CHECK(rough.run("run", one_mode + "[solver]\nradial_degree = 9\n").status == 1);
  CHECK(contains(read_file(rough.out / "figures/tracks.svg"), "not converged"));

  Session failed;
  CHECK(failed
            .run("run", "theory = '" + test_plugin_path("declared_only").string() +
                            "'\nmodes = [{ l = 2, m = 2, family = ['even', 'odd'] }]\n")
            .status == 1);
  const Outcome read = run_command({python_path(), "-c",
                                    "import sys, h5py, numpy\n"
                                    "file = h5py.File(sys.argv[1])\n"
                                    "assert 'omega' not in file['rows/0'].attrs\n"
                                    "assert numpy.isnan(file['table/re_omega']).all()",
                                    (failed.out / "modes.h5").string()});
  CHECK_MESSAGE(read.status == 0, read.err);
  if (without_browser()) {
    return;
  }

  CHECK(contains(rough.page(), "rows that stand out: 1"));
  const std::string page = failed.page();
  CHECK(contains(page, "rows that stand out: 2"));
  CHECK(contains(page, "there is no \"hole\""));
}

TEST_CASE("spectrum and background have their pictures" * doctest::test_suite("slow")) {
  Session spectrum;
  CHECK(spectrum
            .run("spectrum", R"(theory = "gr_kerr"
spectrum = { m = 2, re_omega = [0.3, 0.45], im_omega = [-0.15, 0.0] }
)")
            .status == 0);

  Session background;
  CHECK(background.run("background", "theory = 'gr_kerr'\nparameters.spin = [0.1, 0.8]\n").status ==
        0);
  if (without_browser()) {
    return;
  }

  CHECK(contains(spectrum.page(), "drawn: The spectrum"));
  const std::string page = background.page();
  CHECK(contains(page, "drawn: The black hole at spin = 0.8"));
  CHECK(contains(page, "drawn: surface_gravity"));
}

TEST_CASE("without gnuplot the results are kept, and the run and the page say why") {
  Session session;
  const Outcome run = session.run("run", one_mode, {}, {.environment = {"PATH=/nonexistent"}});
  CHECK(run.status == 0);
  CHECK(contains(run.err, "gnuplot is not on PATH"));
  CHECK(fs::exists(session.out / "modes.csv"));
  CHECK(fs::exists(session.out / "modes.h5"));
  const std::string page = read_file(session.out / "report.html");
  CHECK(contains(page, "gnuplot is not on PATH"));
  CHECK(contains(page, "0.37367"));
}

TEST_CASE("the program starts without HDF5, and without its module keeps the other results") {
  CHECK_FALSE(contains(run_command({"ldd", program_path().string()}).out, "hdf5"));

  ScratchFolder folder;
  const fs::path input = folder.write("bin/input.toml", one_mode);
  fs::copy(program_path(), folder.path() / "bin");
  fs::copy(plugin_path("gr_kerr"), folder.path() / "bin");
  const Outcome run = run_command({(folder.path() / "bin/carillon").string(), "run", input.string(),
                                   "--out", (folder.path() / "out").string()});
  CHECK(run.status == 0);
  CHECK(contains(run.err, "modes.h5 was not written: carillon was built without HDF5"));
  CHECK(fs::exists(folder.path() / "out/figures/tracks.svg"));
}

}  // namespace
}  // namespace carillon::testing
