// Two measurements and one marginal do not fix the state of two qubits. Take the state of least
// purity that fits them, and find how far they leave a third observable open.
import { identity, kron, lambdaMin, Model, partialTrace, partialTranspose } from "sdproj";

const X = [
  [0, 1],
  [1, 0],
];
const Y = {
  re: 0,
  im: [
    [0, -1],
    [1, 0],
  ],
};
const Z = [
  [1, 0],
  [0, -1],
];

const model = new Model();
const rho = model.hermitian("rho", 4);
model.constrain(rho.succeq());
model.constrain(partialTrace(rho, [2, 2], 1).eq(identity(2).over(2)), "first qubit");
model.constrain(rho.dot(kron(X, Y)).re.eq(0.8), "XY");
model.constrain(rho.dot(kron(Z, Z)).re.eq(0.8), "ZZ");

export const result = await model.project();
// A negative eigenvalue of the partial transpose shows entanglement.
export const witness = result.value(lambdaMin(partialTranspose(rho, [2, 2], 1)));
const unmeasured = rho.dot(kron(Y, X)).re;
const { least, greatest } = await model.range(unmeasured);
export const open = [least(unmeasured), greatest(unmeasured)];
console.log("The state:", result.value(rho), `\nWitness: ${witness.toFixed(3)}. YX lies in`, open);
