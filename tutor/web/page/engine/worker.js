// The engine in Pyodide. This worker's name is the address of the site's folder.

import { counting, unpacked } from "./downloads.js";
import { Library } from "./library.js";
import settings from "./settings.js";
import { Vault } from "./vault.js";

const PROGRESS = "/progress/progress.sqlite3";
const SECONDS_TO_IMPORT_SYMPY = 90;
const MILLISECONDS_IDLE = 1000;

const root = self.name;
const python = new URL(settings.python.home, root).href;
const library = new Library(root, [python, settings.engine.name, settings.algebra.name].join());
const tell = (text, share) => postMessage({ loading: { text, share } });

async function start() {
  // Downloading is most of the wait on a phone. Starting Python is the rest, and reports nothing.
  const sizes = Object.entries(settings.python.sizes).filter(([name]) => !/\.m?js$/.test(name));
  const total = sizes.reduce((sum, [, size]) => sum + size, settings.engine.size);
  const downloads = counting(root, total, (share) => tell("Loading the tutor…", 0.8 * share));
  tell("Loading the tutor…", 0);
  const bundle = fetch(root + settings.engine.name).then(unpacked);
  const [loader, runtime] = ["pyodide", "pyodide.asm"].map((name) => import(python + name + settings.python.suffix));
  const createPyodideModule = async (options) => (await runtime).default(options);
  const loading = (await loader).loadPyodide({ indexURL: python, createPyodideModule });
  const [pyodide, files] = await Promise.race([Promise.all([loading, bundle, runtime]), downloads.failure]);
  tell("Loading the tutor…", 0.9);

  await library.attach(pyodide);
  library.install(files);

  // Python is in the middle of an import, and cannot wait for a promise.
  const fetchAlgebra = () => {
    tell("Loading the algebra library…");
    const packed = downloads.atOnce(root + settings.algebra.name);
    postMessage({ working: true, allowance: packed ? SECONDS_TO_IMPORT_SYMPY : 0 });
    if (packed) library.install(JSON.parse(new TextDecoder().decode(browser.unpacked(packed))));
    return Boolean(packed);
  };
  // Imports make many objects and no rubbish, so looking for some would only slow the start.
  pyodide.pyimport("gc").set_threshold(100_000);
  const browser = pyodide.pyimport("tutor.web.static_site.in_browser");
  const reply = browser.start(PROGRESS, pyodide.toPy(settings.offered), fetchAlgebra);
  return { reply, vault: await Vault.open(root, pyodide.FS, PROGRESS) };
}

const started = start();
started.then(
  () => postMessage({ loading: null }),
  () => postMessage({ fault: "unloaded" }),
);

let idle;
onmessage = async ({ data }) => {
  clearTimeout(idle);
  const { reply, vault } = await started;
  try {
    const { result, trouble } = await vault.holding(() => {
      postMessage({ working: true, allowance: 0 });
      return JSON.parse(reply(data));
    });
    postMessage({ reply: { ...result, unsaved: trouble ?? result.unsaved } });
    idle = setTimeout(() => library.keepBytecode(), MILLISECONDS_IDLE);
  } catch {
    postMessage({ fault: "crashed" });
  }
};
