// An assay adapter. Fill in rewrite, then: assay run -- node adapter.mjs

const NAME = "my-codec 0.1";

// The next step: fill in decode and encode, and add them here. They find more than rewrite.
const FORMATS = '{"ntar":["rewrite"]}';

/** Replace this with what your codec throws for bad input. Anything else counts as a crash. */
class CodecError extends Error {}

/** Throw this to skip a case. */
class Unsupported extends Error {}

/**
 * Reads data, and returns the bytes that your codec writes for what it read.
 * @param {Buffer} data
 * @returns {Promise<Uint8Array>}
 */
async function rewrite(data) {
  throw new Unsupported(`call your reader and writer here, on ${data.length} bytes`);
}

/**
 * Reads data in the source format, and returns it in the target format.
 * To offer it, list an operation in FORMATS, such as "to-norbert" for "nbt".
 * @param {Buffer} data
 * @param {string} source
 * @param {string} target
 * @returns {Promise<Uint8Array>}
 */
async function convert(data, source, target) {
  throw new Unsupported(`call your ${source} reader and ${target} writer here, on ${data.length} bytes`);
}

/**
 * Returns the value in data, in the form that `assay decode ntar` prints.
 * @param {Buffer} data
 * @returns {Promise<unknown>}
 */
async function decode(data) {
  throw new Unsupported(`call your reader here, on ${data.length} bytes`);
}

/**
 * Returns the bytes for a value in that form.
 * @param {unknown} value
 * @returns {Promise<Uint8Array>}
 */
async function encode(value) {
  throw new Unsupported(`call your writer here, on this ${typeof value}`);
}

/** @typedef {{id: number, op: string, format: string, bytes: string, value: unknown}} Request */

/**
 * @param {Request} request
 * @returns {Promise<object>}
 */
async function perform(request) {
  if (request.op === "encode") {
    const encoded = await encode(request.value);
    return { bytes: Buffer.from(encoded).toString("hex") };
  }
  const data = Buffer.from(request.bytes, "hex");
  if (request.op === "decode") {
    return { value: await decode(data) };
  }
  if (request.op.startsWith("to-")) {
    const target = request.op.slice("to-".length);
    const converted = await convert(data, request.format, target);
    return { bytes: Buffer.from(converted).toString("hex") };
  }
  const rewritten = await rewrite(data);
  return { bytes: Buffer.from(rewritten).toString("hex") };
}

/**
 * @param {Request} request
 * @returns {Promise<object>}
 */
async function answer(request) {
  try {
    return await perform(request);
  } catch (error) {
    if (error instanceof Unsupported) return { unsupported: error.message };
    if (error instanceof CodecError) return { error: String(error) };
    console.error(error);
    return { crash: String(error) };
  }
}

/**
 * Waits until the line has left, so that a later crash cannot lose it.
 * @param {object} message
 * @returns {Promise<unknown>}
 */
function send(message) {
  const line = `${JSON.stringify(message)}\n`;
  return new Promise((resolve) => process.stdout.write(line, resolve));
}

await send({ protocol: 1, name: NAME, formats: JSON.parse(FORMATS) });

// Not readline, which may also end a line at a U+2028 inside a JSON string.
let unfinished = "";
for await (const chunk of process.stdin.setEncoding("utf8")) {
  const lines = chunk.split("\n");
  lines[0] = unfinished + lines[0];
  unfinished = lines.pop();
  for (const line of lines) {
    const request = JSON.parse(line);
    const reply = await answer(request);
    await send({ id: request.id, ...reply });
  }
}
