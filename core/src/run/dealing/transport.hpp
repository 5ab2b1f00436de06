// Messages between processes. MPI implements this in a module of its own, because merely linking
// its libraries would slow the start of every run.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace carillon {

/// Called from any thread, but from one at a time. Messages between two processes keep their order.
class Transport {
 public:
  struct Message {
    int sender = 0;
    std::string bytes;
  };

  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// How many of the processes run on this machine.
  [[nodiscard]] virtual int local_size() const = 0;
  /// How many cores their affinity masks cover between them.
  [[nodiscard]] virtual int local_cores() const = 0;

  virtual void send(int receiver, std::string_view bytes) = 0;
  /// Never waits: a blocking receive in MPI spins, and would take a core from the solver.
  [[nodiscard]] virtual std::optional<Message> try_receive() = 0;
};

/// The module's one symbol. The caller owns what it returns.
inline constexpr const char* transport_symbol = "carillon_mpi_transport";
using TransportFactory = Transport*();

}  // namespace carillon
