/** The ways to write a rule of the grammar. Backslashes in a template stand for themselves. */

/** One alternative a word. */
export const words = (template) => template.raw[0].trim().split(/\s+/);

/** One alternative a line, or several with ` | ` between them. */
export const choices = (template) => template.raw[0].trim().split(/\s*\n\s*| \| /);

/** The same, for a rule that can lead back to itself. Its first alternative must not. */
export const recursive = (template) => Object.assign(choices(template), { isRecursive: true });

/** A Lisp string of at most `limit` pieces from the rule `piece`. */
export function stringOf(piece, limit) {
  return ({ below, expand }) => `"${Array.from({ length: below(limit + 1) }, () => expand(piece)).join('')}"`;
}
