// A report is one HTML file: its numbers, and the viewer that the build makes of src/viewer/.

import { readFileSync } from 'node:fs';
import { escapeXml } from '../escapes.js';
import type { Content } from '../files.js';
import { sortedJson } from '../json.js';
import { packageFile } from '../package-files.js';
import type { ReportContent } from './content.js';

/** The content security policy lets the page reach nothing beyond itself. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const asset = (name: string): string => readFileSync(packageFile(`dist/report/${name}`), 'utf8');

export function* reportPage(content: ReportContent, payloads: ReadonlyMap<string, string>): Content {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(content.title)} · weft3d</title>
<style>${asset('style.css')}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="content">${sortedJson(content).replaceAll('<', '\\u003c')}</script>
`;
  for (const [id, text] of payloads) yield* [`<script type="application/gzip" id="${id}">`, text, '</script>\n'];
  yield `<script>${asset('main.js')}</script>\n</body>\n</html>\n`;
}
