/** Enough characters that writing them costs more than the system call. */
const CHUNK_LENGTH = 1 << 16;

/** Gathers small pieces of text into chunks. No piece is split. */
export function* inChunks(pieces: Iterable<string>): Generator<string> {
  let gathered: string[] = [];
  let length = 0;
  for (const piece of pieces) {
    gathered.push(piece);
    length += piece.length;
    if (length < CHUNK_LENGTH) continue;
    yield gathered.join("");
    [gathered, length] = [[], 0];
  }
  if (length > 0) yield gathered.join("");
}

export function joined(chunks: Iterable<string>): string {
  return Array.from(chunks).join("");
}
