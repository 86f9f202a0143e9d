import type { LibraryHandle } from "koffi";
import type { Koffi } from "./koffi.js";
import { withLoadSettings } from "./load-settings.js";

const PATH_VARIABLE = "SDPROJ_OPENBLAS";

const USUAL_NAMES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: [
    "libopenblas.dylib",
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
    "/opt/local/lib/libopenblas.dylib",
  ],
  win32: ["libopenblas.dll", "openblas.dll"],
};
/** Fedora's threaded build has a "p" in its name. */
const UNIX_NAMES = ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so"];

const ADVICE =
  "Install it with `apt install libopenblas0-pthread`, `dnf install openblas-threads` or " +
  `\`brew install openblas\`, or set ${PATH_VARIABLE} to the library's path. The wasm backend needs nothing installed.`;

export type Routines = ReturnType<typeof bind>;

/** Never emptied: koffi unloads a library that is collected, even under its running threads. */
const loaded = new Map<string, Routines>();

/** Loads the library at `path`, or the one that the environment names, or else the system's. */
export function loadRoutines(koffi: Koffi, path = process.env[PATH_VARIABLE]): Routines {
  const failures: string[] = [];
  for (const name of path ? [path] : (USUAL_NAMES[process.platform] ?? UNIX_NAMES)) {
    try {
      const routines = loaded.get(name) ?? bind(withLoadSettings(koffi, () => koffi.load(name)));
      loaded.set(name, routines);
      return routines;
    } catch (error) {
      failures.push(`  ${name}: ${(error as Error).message}`);
    }
  }
  throw new Error(`OpenBLAS could not be loaded. ${ADVICE} Tried:\n${failures.join("\n")}`);
}

function bind(library: LibraryHandle) {
  if (library.func("const char *openblas_get_config()")().includes("USE64BITINT")) {
    throw new Error("this build has 64-bit integers, and one with 32-bit integers is needed");
  }
  const types: Record<string, string> = { i: "int", d: "double", p: "void *", s: "size_t" };
  const routine = (name: string, signature: string) =>
    library.func(
      name,
      "void",
      [...signature].map((letter) => types[letter]),
    );
  const setThreads = routine("openblas_set_num_threads", "i");
  let threads = 0;
  return {
    /** The count belongs to the process, so each backend states its own before every call. */
    useThreads(count: number): void {
      if (count !== threads) setThreads(count);
      threads = count;
    },
    dgemm: routine("cblas_dgemm", "iiiiiidpipidpi"),
    dgemv: routine("cblas_dgemv", "iiiidpipidpi"),
    dsyrk: routine("cblas_dsyrk", "iiiiidpidpi"),
    dtrsm: routine("cblas_dtrsm", "iiiiiiidpipi"),
    dtrmm: routine("cblas_dtrmm", "iiiiiiidpipi"),
    dtrsv: routine("cblas_dtrsv", "iiiiipipi"),
    dtrmv: routine("cblas_dtrmv", "iiiiipipi"),
    // Not every build has LAPACKE. Fortran takes each argument by address, then each string's length.
    dpotrf: routine("dpotrf_", "ppppps"),
    dtrtri: routine("dtrtri_", "ppppppss"),
    dlauum: routine("dlauum_", "ppppps"),
    dpstrf: routine("dpstrf_", "ppppppppps"),
    dgeqrt: routine("dgeqrt_", "ppppppppp"),
    dsyevd: routine("dsyevd_", "pppppppppppss"),
  };
}
