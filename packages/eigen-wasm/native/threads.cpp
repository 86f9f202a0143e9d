#include "threads.h"

#include <atomic>

#include "view.h"

namespace {

// Below this many multiplications, handing work over costs more than it saves.
constexpr double SHARED_WORK = 1e5;
// About 0.1 ms. Kernels come in bursts, and waking a sleeper takes tens of microseconds.
constexpr int SPINS = 1 << 18;
constexpr int STOPPED = -1;
constexpr long long FOR_EVER = -1;

int threads = 1;
bool caller_may_sleep;

// The job. A worker reads it only while it holds an unfinished task, when it cannot change.
bool running;
int task_count;
void (*job)(const void*, int);
const void* job_context;

// A counter that threads can sleep on, with a cache line to itself.
struct alignas(64) Signal {
  std::atomic<int> value, sleepers;

  int* address() { return reinterpret_cast<int*>(&value); }

  HOT void wait_while(int seen, bool may_sleep) {
    for (int spin = 0; spin < SPINS; spin++) {
      if (value != seen) return;
    }
    if (!may_sleep) return;
    sleepers++;
    __builtin_wasm_memory_atomic_wait32(address(), seen, FOR_EVER);
    sleepers--;
  }

  void wake() {
    if (sleepers > 0) __builtin_wasm_memory_atomic_notify(address(), ~0u);
  }
} unclaimed, unfinished;

HOT void take_tasks() {
  for (int left = unclaimed.value; left > 0; left = unclaimed.value) {
    if (!unclaimed.value.compare_exchange_strong(left, left - 1)) continue;
    job(job_context, task_count - left);
    if (--unfinished.value == 0) unfinished.wake();
  }
}

}  // namespace

int threads_for(double work) { return running || work < SHARED_WORK ? 1 : threads; }

void run_tasks(int count, void (*task)(const void*, int), const void* context) {
  running = true;
  task_count = count;
  job = task;
  job_context = context;
  unfinished.value = count;
  unclaimed.value = count;
  unclaimed.wake();
  take_tasks();
  while (const int left = unfinished.value) unfinished.wait_while(left, caller_may_sleep);
  running = false;
}

// A browser's main thread may not sleep.
EXPORT("useThreads") void use_threads(int count, bool may_sleep) {
  threads = count;
  caller_may_sleep = may_sleep;
}

EXPORT("stopThreads") void stop_threads() {
  threads = 1;
  unclaimed.value = STOPPED;
  unclaimed.wake();
}

// A worker's whole life.
EXPORT("serve") void serve() {
  while (unclaimed.value != STOPPED) {
    take_tasks();
    unclaimed.wait_while(0, true);
  }
}
