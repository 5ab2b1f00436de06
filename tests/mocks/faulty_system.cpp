// Loaded with LD_PRELOAD, this makes the system and OpenBLAS behave as they do on other machines.
//
//   MOCK_CLOSE=TEXT     Closing a file that was opened to write, and has TEXT in its path, finds
//                       the quota exceeded. Half of the file is lost.
//   MOCK_FLOCK=NUMBER   flock fails with that errno.
//   MOCK_KILL=TEXT      The process is killed as it renames a file to a path with TEXT in it.
//   MOCK_BLAS=serial    OpenBLAS is that build. The process aborts if a second thread enters it.
//   MOCK_BLAS=openmp    Likewise. It aborts if a thread enters that has not asked for one thread.
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>

namespace {

template <class Function>
Function* next(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

bool matches(const char* variable, std::string_view text) {
  const char* part = std::getenv(variable);
  return part != nullptr && text.find(part) != std::string_view::npos;
}

bool is_over_quota(int descriptor) {
  if (std::getenv("MOCK_CLOSE") == nullptr ||
      (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    return false;
  }
  std::array<char, 4096> path{};
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  return readlink(link.c_str(), path.data(), path.size() - 1) > 0 &&
         matches("MOCK_CLOSE", path.data());
}

thread_local int openmp_threads = 0;

void enter_blas() {
  static std::atomic<std::thread::id> owner{std::this_thread::get_id()};
  if ((matches("MOCK_BLAS", "serial") && owner.load() != std::this_thread::get_id()) ||
      (matches("MOCK_BLAS", "openmp") && openmp_threads != 1)) {
    std::abort();
  }
}

}  // namespace

extern "C" {

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name, readability-identifier-naming)
int close(int descriptor) {
  static auto* const real = next<int(int)>("close");
  const bool fails = is_over_quota(descriptor);
  if (fails && ftruncate(descriptor, lseek(descriptor, 0, SEEK_END) / 2) != 0) {
    std::abort();
  }
  const int result = real(descriptor);
  errno = fails ? EDQUOT : errno;
  return fails ? -1 : result;
}

int mock_flock(int descriptor, int operation) __asm__("flock");
int mock_flock(int descriptor, int operation) {
  if (const char* number = std::getenv("MOCK_FLOCK")) {
    errno = std::stoi(number);
    return -1;
  }
  return next<int(int, int)>("flock")(descriptor, operation);
}

int rename(const char* from, const char* to) noexcept {
  if (matches("MOCK_KILL", to)) {
    std::raise(SIGKILL);
  }
  return next<int(const char*, const char*)>("rename")(from, to);
}

int openblas_get_parallel() {
  if (std::getenv("MOCK_BLAS") == nullptr) {
    return next<int()>("openblas_get_parallel")();
  }
  return matches("MOCK_BLAS", "serial") ? 0 : 2;
}

void omp_set_num_threads(int count) {
  openmp_threads = count;
  if (auto* const real = next<void(int)>("omp_set_num_threads")) {
    real(count);
  }
}

using Pointer = const void*;
using Product = void(Pointer, Pointer, Pointer, Pointer, Pointer, Pointer, Pointer, Pointer,
                     Pointer, Pointer, Pointer, Pointer, Pointer);
Product mock_product __asm__("zgemm_");
void mock_product(Pointer a, Pointer b, Pointer c, Pointer d, Pointer e, Pointer f, Pointer g,
                  Pointer h, Pointer i, Pointer j, Pointer k, Pointer l, Pointer m) {
  static auto* const real = next<Product>("zgemm_");
  enter_blas();
  real(a, b, c, d, e, f, g, h, i, j, k, l, m);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name, readability-identifier-naming)
}
