// Runs the `main` of a program built for wasm32-unknown-unknown.
//
// That target has no output. A failed test traps, and the stack that Node prints names it.
import { readFileSync } from "node:fs";

Error.stackTraceLimit = 40;
const host = {
  milliseconds: () => performance.now(),
  print: (start, len) => {
    const bytes = new Uint8Array(instance.exports.memory.buffer, start, len);
    console.log(new TextDecoder().decode(bytes));
  },
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
process.exitCode = instance.exports.main(0, 0);
