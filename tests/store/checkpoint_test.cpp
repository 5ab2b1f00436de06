#include "carillon/store/checkpoint.hpp"

#include <doctest/doctest.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <numeric>

#include "carillon/plan/plan.hpp"
#include "store/bytes.hpp"
#include "store/checkpoint_format.hpp"
#include "store/random_rows.hpp"
#include "store/row_bytes.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace carillon::testing {
namespace {

constexpr std::uint64_t key = 0x0123456789ABCDEF;
constexpr std::size_t row_count = 9;

/// A full checkpoint of random rows, added in random order, and where each lies in the file.
struct Sample {
  explicit Sample(std::mt19937_64& random) {
    std::vector<std::size_t> order(row_count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random);
    Checkpoint checkpoint(path, key, row_count);
    for (const std::size_t row : order) {
      rows[row] = random_row(random);
      starts[row] = std::filesystem::file_size(path);
      checkpoint.add(row, encode_row(rows[row]));
      ends[row] = std::filesystem::file_size(path);
    }
    bytes = read_file(path);
  }

  void require_rows(const Checkpoint& checkpoint, auto expected) const {
    for (std::size_t row = 0; row < row_count; ++row) {
      REQUIRE(checkpoint.has(row) == expected(row));
      if (expected(row)) {
        REQUIRE(spelled_out(checkpoint.read_mode(row)) == spelled_out(rows[row]));
      }
    }
  }

  /// Adds what is missing, as a resumed run does, and reads it all back.
  void require_completion() const {
    {
      Checkpoint checkpoint(path, key, row_count);
      for (std::size_t row = 0; row < row_count; ++row) {
        if (!checkpoint.has(row)) {
          checkpoint.add(row, encode_row(rows[row]));
        }
      }
    }
    require_rows(Checkpoint(path, key, row_count), [](std::size_t) { return true; });
  }

  void replace_file(const std::string& contents) {
    std::filesystem::remove(path);
    folder.write(path.filename(), contents);
  }

  ScratchFolder folder;
  std::filesystem::path path = folder.path() / "checkpoint.bin";
  std::vector<ModeResult> rows{row_count};
  std::vector<std::size_t> starts = std::vector<std::size_t>(row_count);
  std::vector<std::size_t> ends = std::vector<std::size_t>(row_count);
  std::string bytes;
};

/// Writes past a size fail part of the way through, as they do on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

}  // namespace

TEST_CASE("the checksum is CRC-64/XZ") { CHECK(checksum("123456789") == 0x995DC9BBDF1939FA); }

TEST_CASE("a row keeps every bit, and no part of it passes for a row") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const ModeResult row = random_row(random);
    const std::string bytes = encode_row(row);
    REQUIRE(spelled_out(decode_row<ModeResult>(bytes)) == spelled_out(row));
    const std::string part = bytes.substr(0, random() % bytes.size());
    REQUIRE_THROWS_AS(static_cast<void>(decode_row<ModeResult>(part)), StoreError);
    REQUIRE_THROWS_AS(static_cast<void>(decode_row<ModeResult>(bytes + '\0')), StoreError);
    REQUIRE_THROWS_AS(static_cast<void>(decode_row<ModeResult>('\3' + bytes.substr(1))),
                      StoreError);
  }
}

TEST_CASE("spectra and backgrounds are stored too") {
  const auto spectrum = decode_row<SpectrumResult>(encode_row(SpectrumResult{
      Status::inaccurate, "short", {{Status::converged, {0.31, -0.07}, 3e-9, "axial", 4}}}));
  CHECK(spectrum.status == Status::inaccurate);
  CHECK(spectrum.message == "short");
  REQUIRE(spectrum.roots.size() == 1);
  CHECK(spectrum.roots[0].omega == Complex(0.31, -0.07));
  CHECK(spectrum.roots[0].leading_family == "axial");
  CHECK(spectrum.roots[0].leading_l == 4);

  const auto background = decode_row<BackgroundResult>(
      encode_row(BackgroundResult{Status::converged, {1.7, 0.23}, 2e-9, 5e-11, "note"}));
  CHECK(background.quantities == std::vector{1.7, 0.23});
  CHECK(background.error == 2e-9);
  CHECK(background.residual == 5e-11);
}

TEST_CASE("a file cut at any byte keeps exactly the rows that were whole") {
  std::mt19937_64 random(2);
  Sample sample(random);
  for (std::size_t cut = 0; cut <= sample.bytes.size(); ++cut) {
    CAPTURE(cut);
    sample.replace_file(sample.bytes.substr(0, cut));
    sample.require_rows(Checkpoint(sample.path, key, row_count),
                        [&](std::size_t row) { return sample.ends[row] <= cut; });
    if (cut % 97 == 0) {
      sample.require_completion();
      REQUIRE(Checkpoint(sample.path, key, row_count).skipped_bytes() == 0);
    }
  }
}

TEST_CASE("damage anywhere costs exactly the rows that it touches") {
  std::mt19937_64 random(3);
  for (int file = 0; file < 8; ++file) {
    Sample sample(random);
    for (int trial = 0; trial < 100; ++trial) {
      const std::size_t from = random() % (trial < 10 ? 40 : sample.bytes.size());
      const std::size_t to =
          std::min(from + (trial % 2 == 0 ? 1 : 1 + random() % 400), sample.bytes.size());
      CAPTURE(from);
      CAPTURE(to);
      std::string damaged = sample.bytes;
      for (std::size_t k = from; k < to; ++k) {
        damaged[k] = static_cast<char>(damaged[k] ^ (1 << (random() % 8)));
      }
      sample.replace_file(damaged);
      {
        const Checkpoint checkpoint(sample.path, key, row_count);
        REQUIRE(checkpoint.skipped_bytes() >= to - from);
        sample.require_rows(checkpoint, [&](std::size_t row) {
          return sample.ends[row] <= from || to <= sample.starts[row];
        });
      }
      if (trial % 25 == 0) {
        sample.require_completion();
      }
    }
  }
}

TEST_CASE("rows are found beyond a long stretch of zeros, which a power cut can leave") {
  std::mt19937_64 random(4);
  Sample sample(random);
  for (std::size_t gap = 4090; gap < 4102; ++gap) {
    sample.replace_file(std::string(sample.bytes).insert(CheckpointHeader::size, gap, '\0'));
    const Checkpoint checkpoint(sample.path, key, row_count);
    CHECK(checkpoint.skipped_bytes() == gap);
    sample.require_rows(checkpoint, [](std::size_t) { return true; });
  }
}

TEST_CASE("another run's file, or a later version's, is refused and left as it is") {
  std::mt19937_64 random(5);
  Sample sample(random);
  CHECK_THROWS_AS(Checkpoint(sample.path, key + 1, row_count), InputError);
  CHECK_THROWS_AS(Checkpoint(sample.path, key, row_count + 1), InputError);
  CHECK(read_file(sample.path) == sample.bytes);

  const std::string later = encode_header({3, key, row_count}) + "records of another kind";
  sample.replace_file(later);
  CHECK_THROWS_WITH_AS(Checkpoint(sample.path, key, row_count), doctest::Contains("version 3"),
                       InputError);
  CHECK(read_file(sample.path) == later);
}

TEST_CASE("records of another run, or of a row that does not exist, are not trusted") {
  std::mt19937_64 random(6);
  Sample sample(random);
  sample.replace_file(encode_header({.key = key + 1, .rows = row_count}) +
                      sample.bytes.substr(CheckpointHeader::size) +
                      encode_record(key + 1, {row_count, {encode_row(sample.rows[0]), 1, "1.0"}}));
  sample.require_rows(Checkpoint(sample.path, key + 1, row_count),
                      [](std::size_t) { return false; });
}

TEST_CASE("a row that is damaged after the file was opened is not returned") {
  std::mt19937_64 random(7);
  Sample sample(random);
  const Checkpoint checkpoint(sample.path, key, row_count);
  sample.bytes[sample.starts[3] + 20] ^= 1;
  sample.folder.write("checkpoint.bin", sample.bytes);
  CHECK_THROWS_AS(static_cast<void>(checkpoint.read_mode(3)), StoreError);
}

TEST_CASE("a full disk loses only the row being written") {
  std::mt19937_64 random(8);
  Sample sample(random);
  sample.replace_file("");
  std::string complaint;
  {
    Checkpoint checkpoint(sample.path, key, row_count);
    checkpoint.add(4, encode_row(sample.rows[4]));
    const FileSizeLimit limit(std::filesystem::file_size(sample.path) + 30);
    try {
      checkpoint.add(5, encode_row(sample.rows[5]));
    } catch (const StoreError& error) {
      complaint = error.what();
    }
  }
  CHECK(complaint.starts_with("cannot write " + sample.path.string()));
  sample.require_rows(Checkpoint(sample.path, key, row_count),
                      [](std::size_t row) { return row == 4; });
  sample.require_completion();
}

// Packed from the tables in docs/reference/files.md, not by this code. Never regenerate it.
TEST_CASE("the frozen checkpoint of version 1 opens") {
  ScratchFolder folder;
  const std::string frozen = read_file(source_tree() / "tests/store/data/checkpoint_v1.bin");
  const Checkpoint checkpoint(folder.write("checkpoint.bin", frozen), key, 3);
  CHECK(checkpoint.skipped_bytes() == 0);
  CHECK_FALSE(checkpoint.has(1));
  const ModeResult solved{
      .status = Status::inaccurate,
      .omega = {0.5326, -0.0808},
      .error = 2.5e-7,
      .message = "\u03C9 is coarse",
      .shift = Shift{{-0.246, -0.126}, 1e-5},
      .expansion = {{1.5, 0.75}, {{0, 2, {{1, 0}, {-0.25, 0.125}}}, {5, 3, {{0, 1e-3}}}}},
      .solves = {{{12, 4}, 390, 650, {{0.53, -0.08}, {0.5326, -0.0808}}, {1e-2, 1e-9}, {}},
                 {{16, 6}, 714, 1190, {{0.5326, -0.0808}}, {1e-11}, 2}}};
  CHECK(spelled_out(checkpoint.read_mode(2)) == spelled_out(solved));
  CHECK(spelled_out(checkpoint.read_mode(0)) == spelled_out({.message = "lost the mode"}));

  const std::filesystem::path migrated = folder.path() / "checkpoint.bin";
  CHECK(decode_header(read_file(migrated)).value().version == 2);
  const Checkpoint again(migrated, key, 3);
  CHECK(spelled_out(again.read_mode(2)) == spelled_out(solved));
  CHECK(again.read_stored(2).format_version == 1);
  CHECK(again.read_stored(2).release == "1.0");
}

TEST_CASE("a migration that fails, or meets damage, loses no whole row") {
  ScratchFolder folder;
  std::string frozen = read_file(source_tree() / "tests/store/data/checkpoint_v1.bin");
  const std::filesystem::path path = folder.write("checkpoint.bin", frozen);
  SUBCASE("a full disk") {
    const FileSizeLimit limit(100);
    CHECK_THROWS_AS(Checkpoint(path, key, 3), StoreError);
  }
  SUBCASE("a torn end") { folder.write(path, frozen += "\xF3ROW\1"); }
  SUBCASE("a damaged header") {
    frozen[9] = 'x';
    folder.write(path, frozen);
  }
  CHECK(read_file(path) == frozen);
  const Checkpoint checkpoint(path, key, 3);
  CHECK(checkpoint.read_mode(0).message == "lost the mode");
  CHECK(checkpoint.read_mode(2).omega == Complex(0.5326, -0.0808));
}

TEST_CASE("a row of a later version is refused") {
  CHECK_THROWS_WITH_AS(
      static_cast<void>(decode_row<ModeResult>(encode_row(ModeResult()), row_format_version + 1)),
      doctest::Contains("this release does not read"), StoreError);
}

}  // namespace carillon::testing
