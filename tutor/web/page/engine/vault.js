// The progress file, kept in IndexedDB. A request is served inside a transaction, so two tabs take turns with it.

import { openDatabase } from "./stores.js";

const FULL =
  "Your progress could not be saved, because this browser's storage is full. Free some space, or download your progress from the Progress page before you close this tab.";
const OFF =
  "This browser does not let the page store anything, so your progress will be lost when you close or reload this tab. You can download it from the Progress page.";

export class Vault {
  static async open(root, files, path) {
    files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    const vault = Object.assign(new Vault(), { root, files, path });
    await vault.connect();
    return vault;
  }

  /** The stamp changes at each save. `saved` is the content that it stands for. */
  stamp = undefined;
  saved = new Uint8Array();

  async connect() {
    this.database = await openDatabase(this.root, "progress");
  }

  /** Run a task that may read and write the file. `trouble` says if the file is then unsaved. */
  async holding(task) {
    // A browser may close the connection of a tab that has been left alone.
    const transaction = this.begin() ?? (await this.connect(), this.begin());
    if (!transaction) return { result: task(), trouble: OFF };
    const store = transaction.objectStore("progress");
    let result, fault, written;
    const serve = () => {
      try {
        result = task();
      } catch (error) {
        fault = error;
        return;
      }
      const content = this.content();
      if (content.length === this.saved.length && content.every((byte, i) => byte === this.saved[i])) return;
      written = { stamp: Math.random(), saved: content };
      try {
        store.put(content, "file");
        store.put(written.stamp, "stamp");
      } catch {
        transaction.abort();
      }
    };
    store.get("stamp").onsuccess = ({ target: { result: stamp } }) => {
      if (stamp === this.stamp) return serve();
      store.get("file").onsuccess = ({ target: { result: content } }) => {
        if (content) this.files.writeFile(this.path, content);
        Object.assign(this, { stamp, saved: content ?? new Uint8Array() });
        serve();
      };
    };
    const isSaved = await new Promise((resolve) => {
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
    });
    if (fault) throw fault;
    if (isSaved) Object.assign(this, written);
    return { result: result ?? task(), trouble: isSaved ? null : FULL };
  }

  begin() {
    try {
      return this.database.transaction("progress", "readwrite");
    } catch {
      return null;
    }
  }

  content() {
    return this.files.analyzePath(this.path).exists ? this.files.readFile(this.path) : new Uint8Array();
  }
}
