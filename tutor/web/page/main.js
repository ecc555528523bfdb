import { keepScrollersFocusable } from "./dom.js";
import "./engine/engine.js";
import { forgetTheOldest } from "./notebook.js";
import { startRouting } from "./router.js";

keepScrollersFocusable(document.querySelector("main"));
await startRouting();
forgetTheOldest();
