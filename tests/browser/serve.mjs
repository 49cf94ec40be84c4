// Serves the bindings in a folder to a headless Chromium, and ends with what `run` gives there.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

const folder = process.argv[2];
const page = `<script type="module">
    const tell = (path) => (said) => fetch(path, { method: "POST", body: String(said) });
    import("./sparks.js").then(async (it) => (await it.default(), it.run())).then(tell("passed"), tell("failed"));
</script>`;
const files = {
    "/": ["text/html", page],
    "/sparks.js": ["text/javascript", readFileSync(`${folder}/sparks.js`)],
    "/sparks_bg.wasm": ["application/wasm", readFileSync(`${folder}/sparks_bg.wasm`)],
};

let browser;
function end(hasPassed, said) {
    console.log(said);
    browser.kill();
    process.exit(hasPassed ? 0 : 1);
}

const server = createServer(async (request, response) => {
    if (request.method === "POST") end(request.url === "/passed", await text(request));
    const [type, body] = files[request.url] ?? ["text/plain", ""];
    response.writeHead(200, { "content-type": type }).end(body);
});
server.listen(0, "127.0.0.1", () => {
    const flags = ["--headless", "--no-sandbox", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
    const url = `http://localhost:${server.address().port}/`;
    browser = spawn("chromium", [...flags, `--user-data-dir=${folder}/profile`, "--remote-debugging-port=0", url], { stdio: "ignore" });
    setTimeout(() => end(false, "The page gave no answer."), 120_000);
});
