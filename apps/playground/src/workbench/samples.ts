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

/** Two plants supply two towns, and many plans cost the least. */
export function planProblem(): File {
  const routes = [
    ["north", "coast", 3],
    ["north", "hills", 4],
    ["south", "coast", 5],
    ["south", "hills", 6],
  ];
  const columns = routes.map(([plant, town, cost]) => {
    const name = `${plant}_to_${town}`;
    return ` ${name} cost ${cost}\n ${name} ${plant} 1 ${town} 1\n`;
  });
  const rows = "ROWS\n N cost\n L north\n L south\n G coast\n G hills\n";
  const amounts = "RHS\n rhs north 60 south 70\n rhs coast 60 hills 40\n";
  return new File(["NAME plan\n", rows, "COLUMNS\n", ...columns, amounts, "ENDATA\n"], "plan.mps");
}

/** Yesterday's plan, from before the coast wanted 10 more. */
export const PLAN_TARGET = "north_to_coast, 45\nnorth_to_hills, 15\nsouth_to_coast, 5\nsouth_to_hills, 25";
