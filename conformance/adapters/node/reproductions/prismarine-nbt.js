// Shows each cause of ../prismarine-nbt.known in the API of prismarine-nbt. Give the cause as the last argument.

// setup
import nbt from "prismarine-nbt";

/** @type {(text: string) => Buffer} */
const bytes = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
/** @type {(data: Uint8Array) => string} */
const hex = (data) => Buffer.from(data).toString("hex");
/** @type {(text: string, format?: nbt.NBTFormat) => unknown} */
const read = (text, format = "big") => nbt.simplify(nbt.parseUncompressed(bytes(text), format));
// end of setup

switch (process.argv.at(-1)) {
  case "negative-length": {
    // cause: negative-length
    read("0a00 01 f9ffffff0f", "littleVarint");
    // never ends
    break;
  }
  case "plain-utf8": {
    // cause: plain-utf8
    console.log(read("0a0000 08 000161 0002 c080 00")); // the game's NUL
    // gives: { a: '��' }
    break;
  }
  case "malformed-text": {
    // cause: malformed-text
    console.log(read("0a0000 08 000161 0001 80 00"));
    // gives: { a: '�' }
    break;
  }
  case "nul-in-name": {
    // cause: nul-in-name
    read("0a0000 01 0100 00 01 00", "little");
    // gives: unexpected tag end
    break;
  }
  case "proto": {
    // cause: proto
    console.log(Object.keys(nbt.parseUncompressed(bytes("0a0000 01 0009 5f5f70726f746f5f5f 01 00")).value));
    // gives: []
    break;
  }
  case "missing-end": {
    // cause: missing-end
    console.log(read("0a0000 01 000161 01"));
    // gives: { a: 1 }
    break;
  }
  case "unknown-type": {
    // cause: unknown-type
    console.log(read("0a0000 0d 000161 00"));
    // gives: { a: undefined }
    break;
  }
  case "list-of-end": {
    // cause: list-of-end
    console.log(read("0a0000 09 000161 00 00000002 00"));
    // gives: { a: [ undefined, undefined ] }
    break;
  }
  case "negative-array-count": {
    // cause: negative-array-count
    console.log(read("0a0000 07 000161 ffffffff 00"));
    // gives: { a: [] }
    break;
  }
  case "fixed-width-elements": {
    // cause: fixed-width-elements
    const root = /** @type {nbt.NBT} */ (nbt.comp({ a: nbt.intArray([1]) }, ""));
    console.log(hex(nbt.writeUncompressed(root, "littleVarint"))); // wanted 02, not 01000000
    // gives: 0a000b0161020100000000
    break;
  }
  case "wrapping-numbers": {
    // cause: wrapping-numbers
    const root = /** @type {nbt.NBT} */ (nbt.comp({ a: nbt.int(2 ** 31) }, ""));
    console.log(read(hex(nbt.writeUncompressed(root, "littleVarint")), "littleVarint"));
    // gives: { a: -2147483648 }
    break;
  }
  default:
    throw new Error("no such cause");
}
