// Tells a library's rejections from its crashes, by the policy that all adapters share.

import { readFileSync } from "node:fs";

/** @type {{crashes: {JavaScript: {messages: string[]}}}} */
const policy = JSON.parse(readFileSync(new URL("../policy.json", import.meta.url), "utf8"));

export class Rejected extends Error {}

export class Crashed extends Error {}

/**
 * @param {unknown} error
 * @returns {boolean}
 */
function isCrash(error) {
  // The stack keeps the first message of an error that the library has reworded.
  const text = error instanceof Error ? `${error.message}\n${error.stack}` : String(error);
  return policy.crashes.JavaScript.messages.some((message) => text.includes(message));
}

/**
 * Only the library's own calls go through this, so that a slip of the adapter's never passes for a rejection.
 * @template Result
 * @param {() => Result | Promise<Result>} call
 * @returns {Promise<Result>}
 */
export async function callLibrary(call) {
  try {
    return await call();
  } catch (error) {
    throw isCrash(error) ? new Crashed(String(error)) : new Rejected(String(error));
  }
}
