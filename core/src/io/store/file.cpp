#include "store/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "carillon/store/output_file.hpp"

namespace carillon {
namespace {

int open_flags(File::Access access) {
  const int writing = O_RDWR | O_CREAT | (access == File::Access::replace ? O_TRUNC : 0);
  return O_CLOEXEC | (access == File::Access::read ? O_RDONLY : writing);
}

/// Repeats a system call that a signal cut short.
template <class Call>
auto uninterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) {
    result = call();
  }
  return result;
}

/// How file systems say that they lack an operation. The last is the kernel's own ENOTSUPP, which
/// some let out.
bool is_unsupported(int error) {
  constexpr int kernel_not_supported = 524;
  return error == ENOSYS || error == ENOTSUP || error == EINVAL || error == kernel_not_supported;
}

/// Linux frees the descriptor even if a signal cuts this short, so it is never repeated.
bool close_descriptor(int descriptor) { return ::close(descriptor) == 0 || errno == EINTR; }

}  // namespace

// Closing any copy of a descriptor makes the file system flush.
bool closes_cleanly(int descriptor) {
  const int copy = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  return copy >= 0 && close_descriptor(copy);
}

File::File(std::filesystem::path path, Access access)
    : path_(std::move(path)),
      descriptor_(uninterrupted([&] { return ::open(path_.c_str(), open_flags(access), 0666); })) {
  if (descriptor_ < 0) {
    fail("open");
  }
}

File::~File() {
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
}

std::uint64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) < 0) {
    fail("read");
  }
  return static_cast<std::uint64_t>(status.st_size);
}

std::string File::read(std::uint64_t offset, std::size_t length) const {
  std::string bytes(length, '\0');
  std::size_t done = 0;
  while (done < length) {
    const auto count = uninterrupted([&] {
      return ::pread(descriptor_, &bytes[done], length - done, static_cast<off_t>(offset + done));
    });
    if (count < 0) {
      fail("read");
    }
    if (count == 0) {
      break;
    }
    done += static_cast<std::size_t>(count);
  }
  bytes.resize(done);
  return bytes;
}

void File::write(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto count = uninterrupted([&] {
      return ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    });
    if (count < 0) {
      fail("write");
    }
    bytes.remove_prefix(static_cast<std::size_t>(count));
    offset += static_cast<std::uint64_t>(count);
  }
}

void File::truncate(std::uint64_t length) const {
  if (uninterrupted([&] { return ::ftruncate(descriptor_, static_cast<off_t>(length)); }) < 0) {
    fail("shorten");
  }
}

void File::sync() const {
  const bool synced =
      uninterrupted([&] { return ::fsync(descriptor_); }) == 0 || is_unsupported(errno);
  if (!synced || !closes_cleanly(descriptor_)) {
    fail("write");
  }
}

void File::close() {
  if (!close_descriptor(std::exchange(descriptor_, -1))) {
    fail("write");
  }
}

File::Lock File::try_lock() const {
  if (uninterrupted([&] { return ::flock(descriptor_, LOCK_EX | LOCK_NB); }) == 0) {
    return Lock::taken;
  }
  if (errno == EWOULDBLOCK) {
    return Lock::busy;
  }
  // ENOLCK: NFS with no lock daemon.
  if (!is_unsupported(errno) && errno != ENOLCK) {
    fail("lock");
  }
  return Lock::unsupported;
}

void File::fail(std::string_view action) const {
  const std::string cause = std::generic_category().message(errno);
  throw StoreError(fmt::format("cannot {} {}: {}", action, path_.string(), cause));
}

}  // namespace carillon
