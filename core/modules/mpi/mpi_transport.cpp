// The only code that sees MPI. Return codes go unchecked because MPI's default handler ends the
// job on any error, and the checkpoint then holds every finished row.
#include <mpi.h>
#include <sched.h>

#include <cstddef>
#include <stdexcept>
#include <vector>

#include "dealing/transport.hpp"

namespace carillon {
namespace {

int cores_of_all(MPI_Comm machine) {
  // The kernel refuses a mask that is shorter than its own, and one set holds 1024 cores.
  constexpr std::size_t sets = 16;
  constexpr std::size_t bytes = sets * sizeof(cpu_set_t);
  std::vector<cpu_set_t> mask(sets);
  sched_getaffinity(0, bytes, mask.data());
  MPI_Allreduce(MPI_IN_PLACE, mask.data(), static_cast<int>(bytes), MPI_BYTE, MPI_BOR, machine);
  return CPU_COUNT_S(bytes, mask.data());
}

class MpiTransport final : public Transport {
 public:
  MpiTransport() {
    int threading = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
    if (threading < MPI_THREAD_SERIALIZED) {
      throw std::runtime_error("this MPI library cannot be called from threads");
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &local_size_);
    local_cores_ = cores_of_all(machine);
    MPI_Comm_free(&machine);
  }

  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int local_size() const override { return local_size_; }
  [[nodiscard]] int local_cores() const override { return local_cores_; }

  void send(int receiver, std::string_view bytes) override {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, receiver, tag, MPI_COMM_WORLD);
  }

  [[nodiscard]] std::optional<Message> try_receive() override {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) {
      return std::nullopt;
    }
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Message message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(length), '\0')};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.sender, tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  static constexpr int tag = 0;

  int rank_ = 0;
  int size_ = 0;
  int local_size_ = 0;
  int local_cores_ = 0;
};

}  // namespace
}  // namespace carillon

extern "C" carillon::Transport* carillon_mpi_transport() { return new carillon::MpiTransport; }
