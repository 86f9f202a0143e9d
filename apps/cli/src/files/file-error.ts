import { InputError } from "@sdproj/model";

const CAUSES: Record<string, string | undefined> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EEXIST: "a file stands where the folder should",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the limit on its size",
  ENAMETOOLONG: "the name is too long",
};

/** A failed system call as a message for the user. */
export function fileError(path: string, action: "read" | "write", error: unknown): InputError {
  return new InputError(`${path}: cannot ${action}: ${causeOf(error)}`);
}

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
