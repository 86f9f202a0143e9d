import type { Point, Progress } from "@sdproj/model";

export type Method =
  | "solve"
  | "project"
  | "solveProgram"
  | "projectProgram"
  | "nearestCorrelation"
  | "solveConic"
  | "projectConic"
  | "rangeConic";

export type Request =
  | {
      kind: "call";
      id: number;
      method: Method;
      input: unknown;
      /** Without the callbacks and the signal, which cannot be cloned. The flags below stand for them. */
      options: object;
      progress: boolean;
      iterates: boolean;
      aborted: boolean;
    }
  | { kind: "abort"; id: number };

export type Reply = { id: number } & (
  | { kind: "progress"; progress: Progress }
  | { kind: "iterate"; point: Point }
  | { kind: "result"; result: unknown }
  /** Cloning keeps only the built-in error classes, so an InputError travels as its message. */
  | { kind: "input_error"; message: string }
  | { kind: "error"; error: unknown }
);

/** What Node's workers and the web's have in common. */
export interface Thread {
  post(request: Request): void;
  /** Whether the thread should keep the process alive. */
  setBusy?(busy: boolean): void;
  terminate(): void;
}

export type Spawn = (onReply: (reply: Reply) => void, onCrash: (error: Error) => void) => Thread;
