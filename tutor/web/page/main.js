import "./engine/engine.js";
import { forgetTheOldest } from "./notebook.js";
import { loadScreens, startRouting } from "./router.js";
import { watchScrollers } from "./scrollers.js";

watchScrollers(document.querySelector("main"));
await startRouting();
forgetTheOldest();
setTimeout(loadScreens, 1000);
