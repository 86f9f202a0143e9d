export type Koffi = typeof import("koffi").default;

/** koffi's binary is an optional dependency of its own, so it can be missing from a finished install. */
export async function loadKoffi(): Promise<Koffi> {
  try {
    return (await import("koffi")).default;
  } catch (cause) {
    throw new Error(
      "The openblas backend could not load koffi, through which it calls the library. Install it with " +
        "`npm install koffi`, keeping its optional dependencies. The wasm backend needs nothing installed.",
      { cause },
    );
  }
}
