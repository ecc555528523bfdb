// The transport of `tutor web`. The server enforces the time limit.

const FAULTS = { 403: "replaced", 413: "large" };
const SECONDS_OF_GRACE = 70;

export async function send(body, { seconds, upload }) {
  try {
    const response = await fetch(`${upload ? "upload" : "call"}?seconds=${seconds}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body,
      signal: AbortSignal.timeout(1000 * (seconds + SECONDS_OF_GRACE)),
    });
    return response.ok ? await response.json() : { fault: FAULTS[response.status] ?? "lost" };
  } catch {
    return { fault: "lost" };
  }
}
