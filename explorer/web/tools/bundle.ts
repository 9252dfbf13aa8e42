// Builds ../assets/page.html from src/. With --check, fails if the committed one differs.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

import { build, type Metafile } from "esbuild";

const PAGE = "../assets/page.html";
const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'><path d='M2,17H6V10H11V6H15V3.5H19' fill='none' stroke='#3f83cf' stroke-width='2.6'/></svg>`;

/** The licence of every package that has a part in the bundle. Equal texts are given once. */
function credits({ outputs }: Metafile): string {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  const folders = inputs.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 ? (/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []) : [],
  );
  const byText = new Map<string, string[]>();
  for (const folder of new Set(folders.sort())) {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as {
      name: string;
      version: string;
    };
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file`);
    const text = readFileSync(`${folder}/${file}`, "utf8").trim().replaceAll("\r", "");
    byText.set(text, [...(byText.get(text) ?? []), `${name} ${version}`]);
  }
  return [...byText]
    .map(([text, names]) => `== ${names.join(", ")}\n\n${text}`)
    .join("\n\n")
    .replaceAll("--", "==");
}

const { outputFiles, metafile } = await build({
  entryPoints: ["src/main.tsx"],
  outdir: "build",
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  legalComments: "none",
  target: ["chrome111", "firefox115", "safari16.4"],
  loader: { ".woff2": "dataurl" },
});
const [script, style] = [".js", ".css"].map(
  (ending) => outputFiles.find(({ path }) => path.endsWith(ending))?.text.trim() ?? "",
);
if (/<\/script|<!--/i.test(script)) throw new Error("the script would end its own element");

// The policy lets this one script run, and lets nothing be fetched from anywhere else.
const hash = createHash("sha256").update(script).digest("base64");
const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; font-src data:; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'`;
const page = `<!doctype html>
<!-- @generated from explorer/web by "npm run bundle". Do not edit. -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Fleetsweep</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<!--
This page holds parts of the following works. Its coastlines are Natural Earth's (public domain),
from Mike Bostock's world-atlas (ISC).

${credits(metafile)}
-->
<style>${style}</style>
<script>${script}</script>
</head>
<body>
<div id="page"></div>
<noscript>This page draws its charts with JavaScript, which is turned off.</noscript>
</body>
</html>
`;

if (!process.argv.includes("--check")) {
  writeFileSync(PAGE, page);
} else if (readFileSync(PAGE, "utf8") !== page) {
  console.error(`explorer/assets/page.html is stale: run "npm run bundle" in explorer/web, and commit it.`);
  process.exitCode = 1;
}
