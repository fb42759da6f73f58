// Names come from users' files, and must stay text wherever they are written.

/** Escapes text and attribute values for XML and HTML. Control characters, which XML cannot hold, become U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/\p{Cc}/gu, '\uFFFD');
}

/**
 * Quotes a CSV cell where needed. A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe
 * first.
 */
export function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
