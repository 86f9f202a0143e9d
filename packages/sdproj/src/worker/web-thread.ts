import { serve } from "./serve.js";

const handle = serve((reply) => self.postMessage(reply));
self.onmessage = (event) => handle(event.data);
