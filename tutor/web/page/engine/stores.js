// IndexedDB, in which each site has databases of its own, with one store in each.

/** Resolves to null where the browser allows none. */
export const openDatabase = (root, store) =>
  new Promise((resolve) => {
    const request = indexedDB.open(`tutor:${new URL(root).pathname}:${store}`, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(store);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => resolve(null);
  }).catch(() => null);
