// Finds out whether a launcher started this process, and only then loads MPI.
#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <utility>

#include "carillon/plan/plan.hpp"
#include "carillon/run/cluster.hpp"
#include "dealing/transport.hpp"

namespace carillon {
namespace {

long number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

/// Zero if there is no launcher.
long launched_processes() {
  if (const char* choice = std::getenv("CARILLON_MPI"); choice && std::string_view(choice) == "0") {
    return 0;
  }
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const long count = number_in(variable); count > 0) {
      return count;
    }
  }
  // The tasks of a plain srun are independent; PMIx makes them one job.
  return std::getenv("PMIX_RANK") != nullptr ? number_in("SLURM_STEP_NUM_TASKS") : 0;
}

[[noreturn]] void refuse(long processes, std::string_view reason) {
  throw InputError(
      fmt::format("this is one of {} processes started together, but {}. Run one process with "
                  "--threads, or set "
                  "CARILLON_MPI=0 if each process has a job of its own.",
                  processes, reason));
}

std::unique_ptr<Transport> load_mpi(long processes) {
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  const std::filesystem::path module =
      program.parent_path().parent_path() / "lib/carillon/mpi.module";
  if (!std::filesystem::exists(module)) {
    refuse(processes,
           fmt::format("carillon was built without MPI ({} is missing)", module.string()));
  }
  // Global, for Open MPI's own plugins look for its symbols there. It is never unloaded.
  void* library = ::dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* factory = library == nullptr ? nullptr : ::dlsym(library, transport_symbol);
  if (factory == nullptr) {
    refuse(processes, fmt::format("MPI cannot be loaded ({})", ::dlerror()));
  }
  return std::unique_ptr<Transport>(reinterpret_cast<TransportFactory*>(factory)());
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  const long processes = launched_processes();
  if (processes < 2) {
    return nullptr;
  }
  std::unique_ptr<Transport> transport = load_mpi(processes);
  if (transport->size() < 2) {
    refuse(processes, "the launcher is not that of the MPI which carillon was built with");
  }
  return std::make_unique<Cluster>(std::move(transport));
}

}  // namespace carillon
