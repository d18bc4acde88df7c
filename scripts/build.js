// Builds dist: the library for Node and for bundlers, its types, the command, and the viewer's page.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildCommand } from "./build-command.js";
import { buildForBundlers, buildForNode, buildTypes } from "./build-library.js";
import { buildViewer } from "./build-viewer.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
await Promise.all([buildForNode(), buildForBundlers(), buildViewer(), buildCommand()]);
if (!process.argv.includes("--no-types")) buildTypes();
