const SIDE = 8;

/**
 * Lovász's bound on the number of kings that fit on a chessboard, as an SDPA file: maximize the sum of X, with
 * trace 1 and a zero wherever two squares touch. Sixteen fit in many ways, so the solution set is large.
 */
export function kingsProblem(): File {
  const n = SIDE * SIDE;
  const touch = (i: number, j: number): boolean =>
    Math.abs((i % SIDE) - (j % SIDE)) <= 1 && Math.abs(Math.floor(i / SIDE) - Math.floor(j / SIDE)) <= 1;
  const b = [1];
  const entries: string[] = [];
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) {
      const add = (matrix: number): number => entries.push(`${matrix} 1 ${i + 1} ${j + 1} 1\n`);
      add(0);
      if (i === j) add(1);
      else if (touch(i, j)) add(b.push(0));
    }
  }
  return new File([`${b.length}\n1\n${n}\n${b.join(" ")}\n`, ...entries], "kings.dat-s");
}
