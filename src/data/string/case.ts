/** How string comparison reaches the current buffer's case table, which belongs to a higher layer. */

export interface CaseConverter {
  upcase(char: number): number;
  downcase(char: number): number;
}

export let caseConverter: CaseConverter = {
  upcase: (char) => (char >= 0x61 && char <= 0x7a ? char - 0x20 : char),
  downcase: (char) => (char >= 0x41 && char <= 0x5a ? char + 0x20 : char),
};

export function setCaseConverter(converter: CaseConverter): void {
  caseConverter = converter;
}
