#include <sstream>

#include "packaging/installation.hpp"
#include "support/leaver.hpp"
#include "support/near.hpp"
#include "support/paths.hpp"
#include "support/process.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

namespace fs = std::filesystem;
using test::leaver_frequency;

/// The program of this prefix finds its own plugins and modules, and runs its own example.
void check_tree(const fs::path& prefix) {
  const ScratchFolder elsewhere;
  const std::string program = prefix / "bin/carillon";
  const std::string listing = succeed({program, "plugins", "--format", "csv"}, elsewhere.path());
  for (const fs::directory_entry& source : fs::directory_iterator(source_tree() / "plugins")) {
    if (source.is_directory() && source.path().filename() != "theory_file") {
      const fs::path library = prefix / "lib/carillon" / source.path().filename();
      CHECK(contains(listing, library.string() + ".so"));
    }
  }
  const std::string theory = prefix / "share/carillon/examples/theories/vacuum.toml";
  CHECK(contains(succeed({program, "plugins", theory}, elsewhere.path()), "General relativity"));
  for (const fs::directory_entry& built : fs::recursive_directory_iterator(build_tree() / "lib")) {
    if (!contains(built.path().string(), "__pycache__")) {
      CHECK(fs::exists(prefix / built.path().lexically_relative(build_tree())));
    }
  }
  if (fs::exists(build_tree() / "python")) {
    const std::string printed =
        succeed({"env", "PYTHONPATH=" + (prefix / "lib/python3/dist-packages").string(),
                 python_path(), "-B", "-c",
                 "import carillon as c; print(c.Theory('gr_kerr').path, c.mode('gr_kerr', 2, 2))"},
                elsewhere.path());
    CHECK(contains(printed, (prefix / "lib/carillon/gr_kerr.so").string()));
    CHECK(contains(printed, "0.37367"));
  }

  const std::string csv = succeed(
      {program, "run", prefix / "share/carillon/examples/kerr.toml", "--set", "parameters.spin=0.2",
       "--set", "modes.family=axial", "--format", "csv", "--out", "out"},
      elsewhere.path());
  CHECK(complex_column(csv).at(0) == near(leaver_frequency(-2, 2, 2, 0, 0.2), 1e-8));
  CHECK(read_file(elsewhere.path() / "out/modes.h5").starts_with("\x89HDF"));
  CHECK(contains(read_file(elsewhere.path() / "out/report.html"), "image/svg+xml"));
}

/// Packs the build with one generator of CPack's, and returns the package.
fs::path pack(const std::string& generator, const fs::path& folder) {
  succeed({"cpack", "--config", build_tree() / "CPackConfig.cmake", "-G", generator, "-B", folder});
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.is_regular_file()) {
      return entry.path();
    }
  }
  return {};
}

}  // namespace

TEST_SUITE_BEGIN("slow");

TEST_CASE("an installed tree works after it is moved") { check_tree(installed_prefix()); }

TEST_CASE("the headers of release 1 keep their paths, and need no library but the standard one") {
  std::istringstream names(read_file(source_tree() / "tests/packaging/data/release_1_headers.txt"));
  std::string includes;
  for (std::string name; std::getline(names, name);) {
    CHECK_MESSAGE(fs::exists(installed_prefix() / "include" / name), name);
    includes += "#include <" + name + ">\n";
  }
  ScratchFolder folder;
  succeed({"c++", "-std=c++20", "-fsyntax-only", "-I", installed_prefix() / "include", "-MD", "-MF",
           "used", folder.write("all.cpp", includes)},
          folder.path());
  const std::string used = read_file(folder.path() / "used");
  CHECK(contains(used, "carillon/solve/solve.hpp"));
  for (const char* library : {"/Eigen/", "/boost/", "/fmt/", "/nlohmann/", "/tbb/", "/toml++/"}) {
    CHECK_FALSE_MESSAGE(contains(used, library), std::string(library));
  }
}

TEST_CASE("installing keeps each RUNPATH, and none has an element that means the working folder") {
  const auto runpath = [](const fs::path& file) {
    const std::string dynamic = succeed({"readelf", "--dynamic", file});
    const std::size_t start = dynamic.find("path: [");
    return start == std::string::npos ? ""
                                      : dynamic.substr(start, dynamic.find(']', start) - start + 1);
  };
  std::vector<fs::path> files{"bin/carillon", "lib/libcarillon.so"};
  for (const fs::directory_entry& entry : fs::directory_iterator(build_tree() / "lib/carillon")) {
    if (entry.path().extension() == ".so" || entry.path().extension() == ".module") {
      files.push_back(entry.path().lexically_relative(build_tree()));
    }
  }
  for (const fs::path& file : files) {
    const std::string built = runpath(build_tree() / file);
    INFO(file.string(), " ", built);
    CHECK(runpath(installed_prefix() / file) == built);
    for (const char* empty : {"[]", "[:", "::", ":]"}) {
      CHECK_FALSE(contains(built, empty));
    }
  }
}

TEST_CASE("nothing installed refers to the checkout") {
  // From the start of a path only, since a checkout may be as short as /src.
  const std::string pattern = R"((?<![\w./-])(\Q)" + build_tree().string() + R"(\E|\Q)" +
                              source_tree().string() + R"(/\E))";
  const Outcome found = run_command({"grep", "-rlP", pattern, installed_prefix()});
  CHECK(found.out == "");
  CHECK(found.status == 1);
}

TEST_CASE("the tarball works where it is unpacked") {
  const ScratchFolder packages;
  const ScratchFolder unpacked;
  succeed({"tar", "-xzf", pack("TGZ", packages.path()), "--strip-components=1"}, unpacked.path());
  check_tree(unpacked.path());
}

TEST_CASE("the .deb works, and depends on the libraries that it links" *
          doctest::skip(built_with_conda())) {
  const ScratchFolder packages;
  const ScratchFolder root;
  const fs::path deb = pack("DEB", packages.path());
  succeed({"dpkg-deb", "--extract", deb, root.path()});
  check_tree(root.path() / "usr");

  const std::string depends = succeed({"dpkg-deb", "--field", deb, "Depends"});
  for (const char* library :
       {"libhdf5", "libopenblas", "liblapacke", "libtbb", "libtomlplusplus"}) {
    CHECK_MESSAGE(contains(depends, library), depends);
  }
}

#if defined(__x86_64__) && !defined(__clang__)
TEST_CASE("the program and the plugins hold AVX2 code, and only in clones chosen at run time") {
  const char* any_clone = __GNUC__ >= 12 ? ".arch_x86_64_v" : ".fma";
  const char* avx2_clone = __GNUC__ >= 12 ? ".arch_x86_64_v3" : ".fma";
  for (const char* file : {"bin/carillon", "lib/carillon/gr_kerr.so"}) {
    std::istringstream code(
        succeed({"objdump", "--disassemble", "--no-show-raw-insn", installed_prefix() / file}));
    int fused_products = 0;
    std::string function;
    std::string unguarded;
    for (std::string line; std::getline(code, line);) {
      if (line.ends_with(">:")) {
        function = line;
      } else if (contains(line, "%ymm") || contains(line, "%zmm")) {
        fused_products += contains(line, "vfmadd") && contains(function, avx2_clone) ? 1 : 0;
        unguarded = contains(function, any_clone) ? unguarded : function;
      }
    }
    INFO(file);
    CHECK(fused_products > 0);
    CHECK(unguarded == "");
  }
}
#endif

TEST_CASE("another program links the solver") {
  const ScratchFolder project;
  fs::copy(source_tree() / "tests/packaging/data/own_program", project.path());
  build_project(project.path());
  std::istringstream printed(succeed(
      {project.path() / "build/own_program", installed_prefix() / "lib/carillon/gr_kerr.so"}));
  double re = 0;
  double im = 0;
  printed >> re >> im;
  CHECK(std::complex(re, im) == near(leaver_frequency(-2, 2, 2, 0, 0.3), 1e-8));
}

TEST_SUITE_END();

}  // namespace carillon::testing
