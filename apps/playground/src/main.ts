import { startDemo } from "./demo/demo.js";
import { startWorkbench } from "./workbench/inputs.js";

startDemo();
startWorkbench();
