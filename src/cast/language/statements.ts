/** Builds a system from the statements that the preprocessor leaves. */
import { type Diagnostics, formatPlace, LineError, type Place, quote } from './diagnostics.ts';
import type { HostNames } from './hosts.ts';
import { type ComponentDescription, type Language, LANGUAGES, LOCAL_HOST, type Role, ROLES } from './system.ts';
import { parseArguments, type Word } from './words.ts';

const ROLE_NAMES = new Map<string, Role>([
  ['WM', 'WM'],
  ['TM', 'TM'],
  ['MG', 'MG'],
  ['GD', 'MG'],
  ['UM', 'UM'],
  ['DD', 'UM'],
]);

const languageOf = (word: Word | undefined): Language | undefined =>
  word?.text === 'C++' ? 'CPP' : LANGUAGES.find((language) => language === word?.text);

interface Subarchitecture {
  readonly name: string;
  readonly host: string;
  readonly place: Place;
  readonly components: ComponentDescription[];
  /** Includes the roles of faulty lines, which should not be reported again as missing. */
  readonly roles: Set<Role>;
}

/** Takes the name that must come next. */
function takeName(words: Word[], what: string): string {
  const word = words.shift();
  if (word === undefined || word.text === '') throw new LineError(`expected ${what}`);
  if (word.text.startsWith('-')) throw new LineError(`expected ${what} before ${word.text}`);
  return word.text;
}

export class SystemBuilder {
  private readonly hosts: HostNames;
  private readonly diagnostics: Diagnostics;
  private readonly free: ComponentDescription[] = [];
  private readonly subarchitectures: Subarchitecture[] = [];
  private readonly names = new Map<string, Place>();
  private readonly ids = new Map<string, Place>();
  private current: Subarchitecture | undefined;
  private host = LOCAL_HOST;
  private acceptsHostNames = true;

  constructor(hosts: HostNames, diagnostics: Diagnostics) {
    this.hosts = hosts;
    this.diagnostics = diagnostics;
  }

  add(words: Word[]): void {
    const keyword = words[0].text;
    const rest = words.slice(1);
    if (keyword !== 'HOSTNAME') this.acceptsHostNames = false;
    if (keyword === 'HOSTNAME') this.nameHost(rest);
    else if (keyword === 'HOST') this.setHost(rest);
    else if (keyword === 'SUBARCHITECTURE') this.beginSubarchitecture(rest);
    else if (keyword === 'COMPONENT') this.addFree(rest);
    else if (keyword === 'CONNECTION') this.diagnostics.warn('CONNECTION is ignored');
    else this.addMember(words);
  }

  /** The components in the order of the life cycle. */
  finish(): ComponentDescription[] {
    for (const { name, place, roles } of this.subarchitectures) {
      if (!roles.has('WM')) this.diagnostics.error(`the subarchitecture ${name} has no working memory (WM)`, place);
      if (!roles.has('TM')) this.diagnostics.error(`the subarchitecture ${name} has no task manager (TM)`, place);
    }
    const members = this.subarchitectures.flatMap(({ components }) =>
      components.toSorted((left, right) => ROLES.indexOf(left.role) - ROLES.indexOf(right.role)),
    );
    return [...this.free, ...members];
  }

  private ignoreRest(words: readonly Word[]): void {
    if (words.length > 0) this.diagnostics.warn(`${quote(words.map(({ text }) => text).join(' '))} is ignored`);
  }

  private nameHost(words: Word[]): void {
    const name = takeName(words, 'HOSTNAME NAME HOST');
    const host = takeName(words, `a host after HOSTNAME ${name}`);
    this.ignoreRest(words);
    if (this.acceptsHostNames) this.hosts.define(name, host);
    else this.diagnostics.warn(`HOSTNAME ${name} is ignored: it must come before HOST, SUBARCHITECTURE and COMPONENT`);
  }

  private setHost(words: Word[]): void {
    this.current = undefined;
    this.host = this.hosts.resolve(takeName(words, 'a host after HOST'));
    this.ignoreRest(words);
  }

  private beginSubarchitecture(words: Word[]): void {
    const name = takeName(words, 'a name after SUBARCHITECTURE');
    const host = words.length > 0 ? this.hosts.resolve(takeName(words, 'a host')) : this.host;
    this.ignoreRest(words);
    this.current = { name, host, place: this.diagnostics.place, components: [], roles: new Set() };
    this.subarchitectures.push(this.current);
    this.claim(this.names, 'subarchitecture', name);
    this.claim(this.ids, 'id', `${name}_wm`);
    this.claim(this.ids, 'id', `${name}_tm`);
  }

  private claim(taken: Map<string, Place>, kind: string, name: string): void {
    const earlier = taken.get(name);
    if (earlier !== undefined) throw new LineError(`the ${kind} ${name} is already defined at ${formatPlace(earlier)}`);
    taken.set(name, this.diagnostics.place);
  }

  /** Takes `[HOST] LANGUAGE`. */
  private takeOrigin(words: Word[], usualHost: string): { host: string; language: Language } {
    const hasHost = languageOf(words.at(0)) === undefined;
    const language = languageOf(words.at(hasHost ? 1 : 0));
    if (language === undefined) {
      const found = quote(words.map(({ text }) => text).join(' '));
      throw new LineError(`expected a language (${LANGUAGES.join(', ')}), alone or after a host, in ${found}`);
    }
    const host = hasHost ? this.hosts.resolve(takeName(words, 'a host')) : usualHost;
    words.shift();
    return { host, language };
  }

  private addFree(words: Word[]): void {
    this.current = undefined;
    const { host, language } = this.takeOrigin(words, this.host);
    const id = takeName(words, "the component's id");
    const className = takeName(words, `a class after the id ${id}`);
    const args = parseArguments(words, this.diagnostics);
    this.claim(this.ids, 'id', id);
    this.free.push({ id, subarchitecture: null, role: 'COMPONENT', language, class: className, host, args });
  }

  private addMember(words: Word[]): void {
    const { current } = this;
    const mentioned = words.slice(0, 3).flatMap(({ text }) => ROLE_NAMES.get(text) ?? []);
    if (mentioned.length === 0 && !words.slice(0, 2).some(languageOf)) {
      throw new LineError(`${quote(words[0].text)} is not a statement, and starts no component line`);
    }
    if (mentioned.length > 0) current?.roles.add(mentioned[0]);
    const { host, language } = this.takeOrigin(words, current?.host ?? this.host);
    const roleName = words.shift()?.text ?? '';
    const role = ROLE_NAMES.get(roleName);
    if (role === undefined) throw new LineError(`expected WM, TM, MG or UM after the language, not ${quote(roleName)}`);
    if (current === undefined) {
      throw new LineError(`this ${roleName} line is outside a SUBARCHITECTURE (HOST and COMPONENT end one)`);
    }
    const { name, components } = current;
    const isUnique = role === 'WM' || role === 'TM';
    const id = isUnique ? `${name}_${role.toLowerCase()}` : takeName(words, "the component's id");
    const className = takeName(words, isUnique ? `a class after ${role}` : `a class after the id ${id}`);
    const args = parseArguments(words, this.diagnostics);
    const replaced = isUnique ? components.findIndex((component) => component.role === role) : -1;
    if (replaced >= 0) {
      this.diagnostics.warn(`the subarchitecture ${name} already has a ${role}; the last one wins`);
      components.splice(replaced, 1);
    }
    if (!isUnique) this.claim(this.ids, 'id', id);
    components.push({ id, subarchitecture: name, role, language, class: className, host, args });
  }
}
