// Brings the script that the Python wheel carries up to date.
import { build } from "./build.mjs";

await build("bundle", "@sdproj/bridge");
