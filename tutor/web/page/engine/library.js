// Python's files in Pyodide's file system, and their bytecode from one visit to the next.
//
// Compiling is most of the time that an import takes. The Python that writes a site is seldom Pyodide's version, so the
// bytecode cannot be sent with it. Keeping it only saves time, so any failure to is passed over.

import { openDatabase } from "./stores.js";

const SOURCES = "/library";
const BYTECODE = "/bytecode";

export class Library {
  /** `version` changes with any source, or with Python. */
  constructor(root, version) {
    this.version = version;
    this.database = openDatabase(root, "bytecode");
    this.stored = this.database
      .then(
        (database) =>
          new Promise((resolve, reject) => {
            const request = database.transaction("bytecode").objectStore("bytecode").get(version);
            Object.assign(request, { onsuccess: () => resolve(request.result ?? {}), onerror: reject });
          }),
      )
      .catch(() => ({}));
  }

  async attach(pyodide) {
    this.files = pyodide.FS;
    this.sys = pyodide.pyimport("sys");
    this.sys.path.append(SOURCES);
    this.sys.pycache_prefix = BYTECODE;
    this.sys.dont_write_bytecode = false;
    this.files.mkdirTree(BYTECODE);
    const stored = Object.entries(await this.stored);
    this.write(stored);
    this.compiled = stored.length;
  }

  /** A bundle's sources. Their time is always the same, since Python checks bytecode against it. */
  install(sources) {
    const encoder = new TextEncoder();
    const files = Object.entries(sources).map(([name, text]) => [`${SOURCES}/${name}`, encoder.encode(text)]);
    this.write(files);
    for (const [path] of files) this.files.utime(path, 1000, 1000);
  }

  write(files) {
    for (const folder of new Set(files.map(([path]) => path.slice(0, path.lastIndexOf("/")))))
      this.files.mkdirTree(folder);
    for (const [path, content] of files) this.files.writeFile(path, content, { canOwn: true });
  }

  async keepBytecode() {
    const under = (folder) =>
      this.files
        .readdir(folder)
        .flatMap((name) =>
          name[0] === "." ? [] : name.endsWith(".pyc") ? [`${folder}/${name}`] : under(`${folder}/${name}`),
        );
    try {
      const paths = under(BYTECODE);
      if (paths.length === this.compiled) return;
      this.compiled = paths.length;
      const store = (await this.database).transaction("bytecode", "readwrite").objectStore("bytecode");
      store.clear();
      store.put(Object.fromEntries(paths.map((path) => [path, this.files.readFile(path)])), this.version);
    } catch {
      // The next visit compiles again.
    }
  }
}
