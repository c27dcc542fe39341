// An assay adapter. Fill in decode and encode, then: assay run -- node adapter.mjs

const NAME = "my-codec 0.1";
const FORMAT = "ntar";

/** Throw this to skip a case. Any other error rejects the input. */
class Unsupported extends Error {}

/**
 * Returns the value in data, in the form that `assay decode ntar` prints.
 * @param {Buffer} data
 * @returns {unknown}
 */
function decode(data) {
  throw new Unsupported(`call your decoder here, on ${data.length} bytes`);
}

/**
 * Returns the bytes for a value in that form.
 * @param {any} value
 * @returns {Uint8Array}
 */
function encode(value) {
  throw new Unsupported(`call your encoder here, on this ${typeof value}`);
}

/** @param {{op: string, bytes: string, value: unknown}} request */
async function answer(request) {
  try {
    if (request.op === "decode") return { value: await decode(Buffer.from(request.bytes, "hex")) };
    return { bytes: Buffer.from(await encode(request.value)).toString("hex") };
  } catch (error) {
    return error instanceof Unsupported ? { unsupported: error.message } : { error: String(error) };
  }
}

/**
 * Waits until the line has left, so that a later crash cannot lose it.
 * @param {object} message
 */
const send = (message) => new Promise((resolve) => process.stdout.write(`${JSON.stringify(message)}\n`, resolve));

await send({ protocol: 1, name: NAME, formats: { [FORMAT]: ["decode", "encode"] } });
let unfinished = "";
for await (const chunk of process.stdin.setEncoding("utf8")) {
  const lines = (unfinished + chunk).split("\n");
  unfinished = lines.pop() ?? "";
  for (const line of lines) {
    const request = JSON.parse(line);
    await send({ id: request.id, ...(await answer(request)) });
  }
}
