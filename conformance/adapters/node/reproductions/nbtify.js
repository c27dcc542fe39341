// Shows each cause of ../nbtify.known in the API of NBTify. Give the cause as the last argument.

// setup
import * as nbt from "nbtify";

/** @type {(text: string) => Uint8Array} */
const bytes = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
/** @type {(data: Uint8Array) => string} */
const hex = (data) => Buffer.from(data).toString("hex");
/** @type {(text: string, endian?: nbt.Endian) => Promise<nbt.NBTData>} */
const read = (text, endian = "big") =>
  nbt.read(bytes(text), { endian, rootName: true, compression: null, bedrockLevel: false });
// end of setup

switch (process.argv.at(-1)) {
  case "false-count": {
    // cause: false-count
    await read("0a0000 0b 000161 00400000 00").catch(() => {}); // 12 bytes that claim 4 million Ints
    console.log("took over 150 MB:", process.resourceUsage().maxRSS > 150_000);
    // gives: took over 150 MB: true
    break;
  }
  case "negative-byte-count": {
    // cause: negative-byte-count
    await read("0a0000 07 000161 fffffff8 00");
    // never ends
    break;
  }
  case "negative-length": {
    // cause: negative-length
    await read("0a00 01 f9ffffff0f", "little-varint");
    // never ends
    break;
  }
  case "bedrock-text": {
    // cause: bedrock-text
    console.log(hex(await nbt.write({ a: "😀" }, { endian: "little" }))); // wanted the string as 0400 f09f9880
    // gives: 0600eda0bdedb880
    break;
  }
  case "malformed-text": {
    // cause: malformed-text
    console.log((await read("0a0000 08 000161 0001 80 00")).data);
    // gives: { a: '�' }
    break;
  }
  case "dropped-bom": {
    // cause: dropped-bom
    console.log((await read("0a0000 08 000161 0004 efbbbf78 00")).data); // wanted "\ufeffx"
    // gives: { a: 'x' }
    break;
  }
  case "proto": {
    // cause: proto
    console.log(Object.keys((await read("0a0000 01 0009 5f5f70726f746f5f5f 01 00")).data)); // wanted __proto__
    // gives: []
    break;
  }
  case "proto-key": {
    // cause: proto-key
    console.log(Object.keys(nbt.parse("{__proto__:{x:1}}"))); // wanted __proto__
    // gives: []
    break;
  }
  case "wrapping-numbers": {
    // cause: wrapping-numbers
    console.log(nbt.stringify({ a: new nbt.Int8(128) }));
    // gives: {a:-128b}
    break;
  }
  case "wrapping-length": {
    // cause: wrapping-length
    const written = await nbt.write({ a: "x".repeat(65536) });
    console.log(hex(written.slice(0, 11))); // the length is 0000
    // gives: 0a00000800016100007878
    break;
  }
  case "fixed-width-elements": {
    // cause: fixed-width-elements
    console.log(hex(await nbt.write({ a: Int32Array.of(1) }, { endian: "little-varint" }))); // wanted 02, not 01000000
    // gives: 0a000b0161020100000000
    break;
  }
  case "endless-varint": {
    // cause: endless-varint
    console.log((await read("0a00 08 0161 8180808080808080808000 78 00", "little-varint")).data);
    // gives: { a: 'x' }
    break;
  }
  case "network-root": {
    // cause: network-root
    await nbt.read(bytes("01 01"), { endian: "big", rootName: false, compression: null, bedrockLevel: false });
    // gives: Expected an opening List or Compound tag
    break;
  }
  case "number-start": {
    // cause: number-start
    console.log(nbt.parse("{a:+5,b:.5}"));
    // gives: { a: '+5', b: '.5' }
    break;
  }
  case "capital-exponent": {
    // cause: capital-exponent
    console.log(nbt.parse("{a:1.0E7d}"));
    // gives: { a: '1.0E7d' }
    break;
  }
  case "capital-suffix": {
    // cause: capital-suffix
    nbt.parse("{a:[L;1L]}");
    // gives: Unexpected character L
    break;
  }
  case "dropped-digit": {
    // cause: dropped-digit
    console.log(nbt.stringify(nbt.parse("{a:[B;12]}")));
    // gives: {a:[B;1b]}
    break;
  }
  case "wrapping-elements": {
    // cause: wrapping-elements
    console.log(nbt.stringify(nbt.parse("{a:[B;256b]}")));
    // gives: {a:[B;0b]}
    break;
  }
  case "word-prefix": {
    // cause: word-prefix
    console.log(nbt.parse("{a:trueish}"));
    // gives: { a: false }
    break;
  }
  case "boolean-case": {
    // cause: boolean-case
    console.log(nbt.parse("{a:TRUE}"));
    // gives: { a: 'TRUE' }
    break;
  }
  case "kept-escapes": {
    // cause: kept-escapes
    console.log(nbt.parse('{a:"\\u0041"}')); // wanted "A", or an error
    // gives: { a: '\\u0041' }
    break;
  }
  case "rounded-twice": {
    // cause: rounded-twice
    const root = nbt.parse("{a:1.00000005960464477539062501f}");
    console.log(hex(await nbt.write(root))); // the nearest Float is 3f800001
    // gives: 3f800000
    break;
  }
  case "nul-escape": {
    // cause: nul-escape
    console.log(nbt.stringify({ a: "\0" }));
    // gives: {a:"\0"}
    break;
  }
  case "large-float": {
    // cause: large-float
    console.log(nbt.stringify({ a: new nbt.Float32(1e21) }));
    // gives: {a:1e+21.0f}
    break;
  }
  case "minus-zero": {
    // cause: minus-zero
    console.log(nbt.stringify({ a: -0 })); // wanted -0.0d
    // gives: {a:0.0d}
    break;
  }
  default:
    throw new Error("no such cause");
}
