// Finds out whether a launcher started this process, and only then loads MPI.
#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "carillon/plan/plan.hpp"
#include "carillon/run/cluster.hpp"
#include "dealing/transport.hpp"
#include "module_path.hpp"

namespace carillon {
namespace {

long number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

struct Launch {
  /// Zero if there is no launcher.
  long processes = 0;
  /// Whether the launcher gave them the means to find each other.
  bool starts_mpi = true;
};

Launch find_launch() {
  if (const char* choice = std::getenv("CARILLON_MPI"); choice && std::string_view(choice) == "0") {
    return {};
  }
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const long count = number_in(variable); count > 0) {
      return {count};
    }
  }
  // `srun --pty bash` gives its terminal to the first task, and what is typed there runs once.
  if (is_set("SLURM_PTY_PORT") && number_in("SLURM_PROCID") == 0) {
    return {};
  }
  // A batch script has SLURM_NTASKS, and runs once. Only srun's tasks have this.
  return {number_in("SLURM_STEP_NUM_TASKS"), is_set("PMIX_RANK")};
}

[[noreturn]] void refuse(long processes, std::string_view reason,
                         std::string_view cure = "Run one process with --threads") {
  throw InputError(
      fmt::format("this is one of {} processes started together, but {}. {}, or set CARILLON_MPI=0 "
                  "if each process has a job of its own.",
                  processes, reason, cure));
}

[[noreturn]] void refuse_plain_srun(long processes) {
  const std::string on_threads = "`srun -n 1 -c CORES carillon ...`";
  refuse(processes, "srun did not start MPI, so each would repeat the whole run",
         std::filesystem::exists(module_path("mpi"))
             ? fmt::format("Type `srun --mpi=pmix -n {0} carillon ...` or `mpirun -n {0} carillon "
                           "...`, or on one machine {1}",
                           processes, on_threads)
             : "This build has no MPI: type " + on_threads);
}

std::unique_ptr<Transport> load_mpi(long processes) {
  const std::filesystem::path module = module_path("mpi");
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
  const auto [processes, starts_mpi] = find_launch();
  if (processes < 2) {
    return nullptr;
  }
  if (!starts_mpi) {
    refuse_plain_srun(processes);
  }
  std::unique_ptr<Transport> transport = load_mpi(processes);
  if (transport->size() < 2) {
    refuse(processes, "the launcher is not that of the MPI which carillon was built with");
  }
  return std::make_unique<Cluster>(std::move(transport));
}

}  // namespace carillon
