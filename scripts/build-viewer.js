// Builds the viewer's page, as one file.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The viewer never reads longs as `Long`. */
const withoutLong = {
  name: "without-long",
  setup(builder) {
    builder.onResolve({ filter: /^long$/ }, ({ path }) => ({ path, namespace: "unused" }));
    builder.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "export default undefined;" }));
  },
};

/** The page's policy allows its own script and style, and nothing else. */
export async function buildViewer() {
  const inline = async (entry) =>
    (
      await build({
        entryPoints: [entry],
        bundle: true,
        minify: true,
        target: "es2022",
        plugins: [withoutLong],
        write: false,
      })
    ).outputFiles[0].text;
  const [script, style] = await Promise.all([inline("src/viewer/main.ts"), inline("src/viewer/style.css")]);
  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}`;
  const page = readFileSync("src/viewer/page.html", "utf8")
    .replace(
      "<!-- policy and style -->",
      () => `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
    )
    .replace("<!-- script -->", () => `<script>${script}</script>`);
  mkdirSync("dist/cli", { recursive: true });
  writeFileSync("dist/cli/viewer.html", page);
}
