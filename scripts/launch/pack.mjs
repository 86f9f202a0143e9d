// `npm run tarballs`
import { packTarballs } from "./tarballs.mjs";

console.log((await packTarballs()).join("\n"));
