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
  const downloads = counting(root, (bytes) => tell("Loading the tutor…", 0.8 * Math.min(bytes / total, 1)));
  tell("Loading the tutor…", 0);
  const failure = downloads.failure;
  const bundle = fetch(root + settings.engine.name).then(unpacked);
  const modules = ["pyodide", "pyodide.asm"].map((name) => import(python + name + settings.python.suffix));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(modules);
  const loading = loadPyodide({ indexURL: python, createPyodideModule });
  const [pyodide, files] = await Promise.race([Promise.all([loading, bundle]), failure]);
  tell("Loading the tutor…", 0.9);
  downloads.kept().then(() => postMessage({ downloaded: true }));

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
