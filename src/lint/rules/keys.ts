/** The keys that a package leaves alone. */
import type { KeyBinding } from '../code/key-bindings.ts';
import { quotedName } from '../syntax/tree.ts';
import type { Rule } from './rule.ts';

function keyRule(rule: Omit<Rule, 'check'>, breaks: (binding: KeyBinding) => boolean, why: string, help: string): Rule {
  return {
    ...rule,
    check(file, report) {
      if (file.isPersonal) return;
      for (const binding of file.keyBindings) {
        if (breaks(binding)) report(binding.node, `\`${binding.events.join(' ')}\` ${why}`, help);
      }
    },
  };
}

function bindsPrefix({ command }: KeyBinding): boolean {
  return /map$|prefix|^lookup-key$/.test(command.name || quotedName(command) || command.head);
}

export const KEY_RULES: readonly Rule[] = [
  keyRule(
    { name: 'reserved-key', summary: 'C-c and a letter is left to users.', severity: 'error' },
    ({ events }) => events[0] === 'C-c' && /^(?:S-)?[a-zA-Z]$/.test(events.at(1) ?? ''),
    'is reserved for users',
    'Follow C-c with a control character, a digit or punctuation.',
  ),
  keyRule(
    { name: 'help-key', summary: 'C-h is not bound after a prefix key.' },
    // ESC C-h is the single key C-M-h.
    ({ events }) => events.some((event, index) => index > 0 && event === 'C-h' && events[index - 1] !== 'ESC'),
    'hides the help that C-h gives after a prefix key',
    'Choose another key.',
  ),
  keyRule(
    { name: 'escape-key', summary: 'A key sequence ends in ESC only after another ESC.' },
    (binding) => binding.events.at(-1) === 'ESC' && binding.events.at(-2) !== 'ESC' && !bindsPrefix(binding),
    'ends in ESC, which keeps a terminal from sending function keys there',
    'End the sequence with ESC ESC, or with another key.',
  ),
  keyRule(
    { name: 'reserved-mouse', summary: 'Button 1 with the shift key is left to users.', severity: 'error' },
    ({ events }) => events.some((event) => /\bS-.*\bmouse-1>$/.test(event)),
    'is reserved for users',
    'Choose another button or modifier.',
  ),
];
