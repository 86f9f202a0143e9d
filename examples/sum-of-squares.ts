// p(x) = 1 + 3 x^2 + x^4 is a sum of squares when p = m'Q m for some psd Q, where m = (1, x, x^2).
// Many such Gram matrices exist. Find the one of least norm.
import { Model, sum } from "sdproj";

const coefficients = [1, 0, 3, 0, 1];
const powers = [0, 1, 2];

const model = new Model();
const Q = model.psd("Q", powers.length);
for (const [degree, coefficient] of coefficients.entries()) {
  const terms = powers.filter((i) => powers.includes(degree - i)).map((i) => Q.at(i, degree - i));
  model.constrain(sum(terms).eq(coefficient));
}

export const result = await model.project();
export const gram = result.value(Q);
console.log("Gram matrix:", gram);
