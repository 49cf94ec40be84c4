// Compiles a WGSL file with Tint, the compiler in Chrome. Dawn's null device needs no driver.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const { create } = await import(createRequire(new URL("target/", import.meta.url)).resolve("webgpu"));
const gpu = create(["backend=null"]);
const device = await (await gpu.requestAdapter()).requestDevice();
const module = device.createShaderModule({ code: readFileSync(process.argv[2], "utf8") });
const { messages } = await module.getCompilationInfo();
messages.forEach(({ lineNum, message }) => console.error(`line ${lineNum}: ${message}`));
process.exit(messages.length === 0 ? 0 : 1);
