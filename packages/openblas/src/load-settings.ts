import type { Koffi } from "./koffi.js";

/**
 * OpenBLAS reads these once, as it loads. Left alone it starts a thread per core, and each spins for tens of
 * milliseconds after every call. We start with none, and let them sleep after 2^20 cycles.
 */
const LOAD_SETTINGS = { OPENBLAS_NUM_THREADS: "1", OPENBLAS_THREAD_TIMEOUT: "20" };

interface Environment {
  get(key: string): string | undefined;
  set(key: string, value: string | undefined): void;
}

const THROUGH_NODE: Environment = {
  get: (key) => process.env[key],
  set(key, value) {
    if (value === undefined) delete process.env[key];
    else process.env[key] = value;
  },
};

/** A worker's `process.env` is a copy, which no library sees. Asking whether this is one takes milliseconds. */
function throughLibc(koffi: Koffi): Environment {
  const libc = koffi.load(null);
  const getenv = libc.func("const char *getenv(const char *)");
  const setenv = libc.func("int setenv(const char *, const char *, int)");
  const unsetenv = libc.func("int unsetenv(const char *)");
  return {
    get: (key) => getenv(key) ?? undefined,
    set: (key, value) => (value === undefined ? unsetenv(key) : setenv(key, value, 1)),
  };
}

/** Runs `load` with our settings in the process's environment, and then puts back what was there. */
export function withLoadSettings<Result>(koffi: Koffi, load: () => Result): Result {
  const environment = process.platform === "win32" ? THROUGH_NODE : throughLibc(koffi);
  // A value that is already ours may be that of another thread, which is loading now and will put it back.
  const changes = Object.entries(LOAD_SETTINGS)
    .map(([key, value]) => ({ key, value, before: environment.get(key) }))
    .filter(({ value, before }) => value !== before);
  for (const { key, value } of changes) environment.set(key, value);
  try {
    return load();
  } finally {
    for (const { key, before } of changes) environment.set(key, before);
  }
}
