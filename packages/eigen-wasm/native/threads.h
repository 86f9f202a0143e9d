// A fork-join pool. The caller works too, so it never waits for a worker that has yet to start.
#pragma once

#include <atomic>

// How many threads should share this many multiplications. Inside a task it is 1.
int threads_for(double work);

void run_tasks(int count, void (*task)(const void* context, int index), const void* context);

// Calls task(0) to task(count - 1), on several threads if all of them together are enough work.
template <class Task>
void parallel_for(int count, double work, const Task& task) {
  const auto call = [](const void* context, int index) __attribute__((noinline)) {
    (*static_cast<const Task*>(context))(index);
  };
  if (count > 1 && threads_for(work) > 1) return run_tasks(count, call, &task);
  for (int index = 0; index < count; index++) call(&task, index);
}

// Covers [0, n) with calls of task(start, end), where each start is a multiple of `unit`.
template <class Task>
void parallel_ranges(int n, int unit, double work, const Task& task) {
  const int threads = threads_for(work);
  // Several ranges for each thread even out their speeds.
  const int wanted = threads == 1 ? 1 : 4 * threads;
  const int length = (n / (wanted * unit) + 1) * unit;
  parallel_for((n + length - 1) / length, work, [&](int index) {
    const int start = index * length;
    task(start, n - start < length ? n : start + length);
  });
}

// Calls task(index, room) for each index below `count`. Each of the threads has its own `doubles` of `work`.
template <class Task>
void parallel_with_room(int count, int threads, double* work, int doubles, const Task& task) {
  std::atomic<int> next{0};
  parallel_for(threads, __builtin_inf(), [&](int thread) {
    for (int index; (index = next++) < count;) task(index, work + thread * doubles);
  });
}
