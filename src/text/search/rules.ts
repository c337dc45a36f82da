/** What the regexp engine learns from the current buffer's syntax, category and case tables. */
import { CharTable, charTableClock } from '../../object/char-table.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { LispVector } from '../../object/vector.ts';
import { type CaseFolding, setCharacterRules } from '../../regexp/rules.ts';
import {
  canonicalTable,
  caseEquivalents,
  currentCaseTable,
  equivalenceTable,
  isLowercase,
  isUppercase,
  mapCase,
} from '../case/table.ts';
import { unicodeCategoryTable } from '../character/variables.ts';
import { hasCategory } from '../syntax/category.ts';
import { asciiCodes, currentSyntaxTable, syntaxClassOf } from '../syntax/table.ts';
import { separatesWords } from '../syntax/word.ts';

/** The extra slot of a table of a Unicode property that lists the values which its numbers stand for. */
const PROPERTY_VALUES_SLOT = 4;

class TableFolding implements CaseFolding {
  readonly table: CharTable;
  readonly isPlainInAscii: boolean;
  /** When it was last known to be current, by the char-tables' clock. */
  checkedAt = 0;
  private readonly canonicals: CharTable;
  private readonly cycles: CharTable;
  private readonly version: number;
  private readonly classes = new Map<number, number[]>();

  constructor(table: CharTable) {
    this.table = table;
    this.canonicals = canonicalTable(table);
    this.cycles = equivalenceTable(table);
    this.version = this.latestChange();
    let isPlain = true;
    for (let char = 0; char < 0x80; char++) {
      const isLetter = (char | 0x20) >= 0x61 && (char | 0x20) <= 0x7a;
      isPlain &&= mapCase(this.cycles, char) === (isLetter ? char ^ 0x20 : char);
    }
    this.isPlainInAscii = isPlain;
  }

  private latestChange(): number {
    return Math.max(this.table.version, this.canonicals.version, this.cycles.version);
  }

  get isCurrent(): boolean {
    return this.version === this.latestChange();
  }

  canonical(char: number): number {
    return mapCase(this.canonicals, char);
  }

  equivalents(char: number): readonly number[] {
    let members = this.classes.get(char);
    if (members === undefined) this.classes.set(char, (members = caseEquivalents(char, this.table)));
    return members;
  }
}

const foldings = new WeakMap<CharTable, TableFolding>();
let lastUsed: TableFolding | undefined;

export function currentFolding(): CaseFolding {
  const table = currentCaseTable();
  if (lastUsed?.table === table && lastUsed.checkedAt === charTableClock.now) return lastUsed;
  lastUsed = foldings.get(table);
  if (lastUsed?.isCurrent !== true) foldings.set(table, (lastUsed = new TableFolding(table)));
  lastUsed.checkedAt = charTableClock.now;
  return lastUsed;
}

function generalCategory(char: number): string {
  const table = unicodeCategoryTable.value;
  if (!(table instanceof CharTable)) return '';
  const entry = table.get(char);
  const values = table.extras[PROPERTY_VALUES_SLOT];
  const category = typeof entry === 'number' && values instanceof LispVector ? values.items[entry] : entry;
  return category instanceof LispSymbol ? category.name : '';
}

setCharacterRules({
  asciiSyntax: () => asciiCodes(currentSyntaxTable()),
  syntaxClass: syntaxClassOf,
  hasCategory,
  separatesWords,
  isUpperCase: isUppercase,
  isLowerCase: isLowercase,
  generalCategory,
});
