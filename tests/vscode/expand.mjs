// Reads a .code-snippets file, and prints what VS Code's parser makes of each body.
import { readFileSync } from "node:fs";
import { SnippetParser } from "monaco-editor/editor/contrib/snippet/browser/snippetParser.js";

const snippets = Object.entries(JSON.parse(readFileSync(0, "utf8")));
const expand = ({ body }) => new SnippetParser().parse(body.join("\n")).toString();
console.log(JSON.stringify(Object.fromEntries(snippets.map(([name, one]) => [name, expand(one)]))));
