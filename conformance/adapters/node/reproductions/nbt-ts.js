// Shows each cause of ../nbt-ts.known in the API of nbt-ts. Give the cause as the last argument.

// setup
import * as nbt from "nbt-ts";

/** @type {(text: string) => Uint8Array} */
const bytes = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
/** @type {(data: Uint8Array) => string} */
const hex = (data) => Buffer.from(data).toString("hex");
// end of setup

switch (process.argv.at(-1)) {
  case "negative-length": {
    // cause: negative-length
    nbt.decode(bytes("0a0000 01 fffc"));
    // never ends
    break;
  }
  case "signed-length": {
    // cause: signed-length
    nbt.decode(nbt.encode("", { a: "x".repeat(32768) }));
    // gives: RangeError: Offset is outside the bounds of the DataView
    break;
  }
  case "negative-byte-count": {
    // cause: negative-byte-count
    nbt.decode(bytes("0a0000 07 000161 fffffff8 00"));
    // never ends
    break;
  }
  case "cut-root": {
    // cause: cut-root
    console.log(nbt.decodeUnnamed(bytes("08 0005 6869"))); // 2 of the string's 5 bytes
    // gives: { tag: 'hi', length: 8 }
    break;
  }
  case "plain-utf8": {
    // cause: plain-utf8
    console.log(nbt.decode(bytes("0a0000 08 000161 0002 c080 00")).tag); // the game's NUL
    // gives: { a: '��' }
    break;
  }
  case "malformed-text": {
    // cause: malformed-text
    console.log(nbt.decode(bytes("0a0000 08 000161 0001 80 00")).tag);
    // gives: { a: '�' }
    break;
  }
  case "dropped-bom": {
    // cause: dropped-bom
    console.log(nbt.decode(nbt.encode("", { a: "\ufeffx" })).tag);
    // gives: { a: 'x' }
    break;
  }
  case "proto": {
    // cause: proto
    console.log(Object.keys(nbt.decode(bytes("0a0000 01 0009 5f5f70726f746f5f5f 01 00")).tag)); // wanted __proto__
    // gives: []
    break;
  }
  case "proto-key": {
    // cause: proto-key
    console.log(Object.keys(nbt.parse("{__proto__:{x:1}}"))); // wanted __proto__
    // gives: []
    break;
  }
  case "constructor": {
    // cause: constructor
    nbt.encode("", { constructor: "x" });
    // gives: Error: Invalid tag type
    break;
  }
  case "wrapping-length": {
    // cause: wrapping-length
    console.log(hex(nbt.encode("", { a: "x".repeat(65536) }).slice(0, 11))); // the length is 0000
    // gives: 0a00000800016100007878
    break;
  }
  case "wrapping-numbers": {
    // cause: wrapping-numbers
    console.log(nbt.decode(nbt.encode("", { a: new nbt.Byte(256) })).tag);
    // gives: { a: Byte { value: 0 } }
    break;
  }
  case "number-start": {
    // cause: number-start
    console.log(nbt.parse("{a:+5,b:.5}"));
    // gives: { a: '+5', b: '.5' }
    break;
  }
  case "exponent": {
    // cause: exponent
    console.log(nbt.parse("{a:1.0E7d}"));
    // gives: { a: '1.0E7d' }
    break;
  }
  case "rounded-twice": {
    // cause: rounded-twice
    console.log(hex(nbt.encodeUnnamed(nbt.parse("1.00000005960464477539062501f")))); // the nearest Float is 3f800001
    // gives: 053f800000
    break;
  }
  case "booleans": {
    // cause: booleans
    console.log(nbt.parse("{a:true}")); // wanted the Byte 1
    // gives: { a: 'true' }
    break;
  }
  case "white-space": {
    // cause: white-space
    nbt.parse("{\ta:1}");
    // gives: Error: Unexpected character
    break;
  }
  case "element-suffix": {
    // cause: element-suffix
    nbt.parse("{a:[B;1b]}");
    // gives: Unexpected character b
    break;
  }
  case "wrapping-elements": {
    // cause: wrapping-elements
    console.log(nbt.stringify(nbt.parse("{a:[I;4294967296]}")));
    // gives: {a:[I;0]}
    break;
  }
  case "dropped-backslash": {
    // cause: dropped-backslash
    console.log(nbt.parse('{a:"x\\ny"}')); // wanted a line end, or an error
    // gives: { a: 'xny' }
    break;
  }
  case "large-double": {
    // cause: large-double
    console.log(nbt.stringify({ a: 1e21 }));
    // gives: {a:1e+21.0}
    break;
  }
  case "minus-zero": {
    // cause: minus-zero
    console.log(nbt.stringify({ a: -0 })); // wanted -0.0
    // gives: {a:0.0}
    break;
  }
  default:
    throw new Error("no such cause");
}
