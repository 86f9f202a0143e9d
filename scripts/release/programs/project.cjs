// node project.cjs import|require sdproj|worker|openblas|projector: projects the disc's target and prints the result.
const [how, route] = process.argv.slice(2);
const load = async (name) => (how === "require" ? require(name) : import(name));

const solvers = {
  sdproj: () => load("sdproj"),
  worker: async () => (await load("sdproj/worker")).createWorkerSolver(),
  openblas: async () => {
    const [{ createSolver }, { createOpenBlasBackend }] = await Promise.all(
      ["sdproj", "sdproj/openblas"].map(load),
    );
    return createSolver(await createOpenBlasBackend());
  },
  projector: async () => {
    const [{ project }, { createJsBackend }] = await Promise.all(
      ["@sdproj/projector", "@sdproj/linalg"].map(load),
    );
    return { project: (problem, options) => project(problem, createJsBackend(), options) };
  },
};

async function main() {
  const { createProblem } = await load(route === "projector" ? "@sdproj/model" : "sdproj");
  const problem = createProblem({ blocks: [3], C: [[0, 0, 1]], A: [[[1, 1, 1]]], b: [1] });
  const solver = await solvers[route]();
  const result = await solver.project(problem, { target: { X: [[1.1, 0.8, 0, 0.8, -0.1, 0, 0, 0, 0]] } });
  console.log(JSON.stringify({ ...result, X: [...result.X[0]] }));
}

main();
