/** What the user typed, kept in the browser across reloads. A browser may refuse to keep anything. */

const PREFIX = 'eland-playground:';

export function loadDraft(name: string): string | undefined {
  try {
    return localStorage.getItem(PREFIX + name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(name: string, text: string): void {
  try {
    localStorage.setItem(PREFIX + name, text);
  } catch {
    // The text is still in the editor.
  }
}
