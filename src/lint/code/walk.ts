/** Telling a tree's code from its data. A backquoted template is data, apart from what it unquotes. */
import type { Node } from '../syntax/tree.ts';
import { type Definition, defines, definitionOf, parameterNodes } from './definitions.ts';
import { SHAPES } from './shapes.ts';

/** A list that is evaluated, and starts with the name of a global function, macro or special form. */
export interface Call {
  readonly node: Node;
  readonly name: string;
  /** The list that has the call as an element, such as a body or a clause. */
  readonly container: Node | undefined;
  readonly parent: Call | undefined;
  /** The innermost function, macro or mode whose definition has the call. */
  readonly owner: Definition | undefined;
}

/** What is looked up once for a name, and its calls in the order of the text. */
export interface Callee {
  readonly shape: string;
  readonly isDefiner: boolean;
  readonly calls: Call[];
}

export interface Code {
  /** In the order of the text. */
  readonly calls: readonly Call[];
  readonly callees: ReadonlyMap<string, Callee>;
  readonly definitions: readonly (readonly [Definition, Call])[];
  /** The symbols that are bound as local variables. */
  readonly bindings: readonly Node[];
}

const LOOP_BINDERS = new Set(['for', 'as', 'with', 'and', 'using']);
const OWNERS = new Set(['function', 'macro', 'method', 'mode']);

class Walker implements Code {
  readonly calls: Call[] = [];
  readonly callees = new Map<string, Callee>();
  readonly definitions: [Definition, Call][] = [];
  readonly bindings: Node[] = [];
  private readonly shapeOf: (name: string) => string;
  private parent: Call | undefined;
  private owner: Definition | undefined;
  private localFunctions: readonly string[] = [];

  constructor(shapeOf: (name: string) => string) {
    this.shapeOf = shapeOf;
  }

  code(node: Node, container?: Node): void {
    if (node.kind === 'backquote') this.template(node.items[0], 1);
    else if (node.kind === 'function') this.code(node.items[0]);
    else if (node.kind !== 'list' || node.isDotted) return;
    else if (node.head === '') this.rest(node, node.items.at(0)?.head === 'lambda' ? 0 : Infinity);
    else if (this.localFunctions.includes(node.head)) this.rest(node, 1);
    else this.call(node, container);
  }

  private rest(list: Node, from: number): void {
    for (let index = from; index < list.items.length; index++) this.code(list.items[index], list);
  }

  private template(node: Node, level: number): void {
    const inner = level + (node.kind === 'backquote' ? 1 : node.kind === 'unquote' ? -1 : 0);
    if (inner === 0) this.code(node.items[0]);
    else for (const item of node.items) this.template(item, inner);
  }

  private callee(name: string): Callee {
    let callee = this.callees.get(name);
    if (callee === undefined) {
      callee = { shape: SHAPES.get(name) ?? this.shapeOf(name), isDefiner: defines(name), calls: [] };
      this.callees.set(name, callee);
    }
    return callee;
  }

  private call(node: Node, container: Node | undefined): void {
    const { parent, owner, localFunctions } = this;
    const call = (this.parent = { node, name: node.head, container, parent, owner });
    const { shape, isDefiner, calls } = this.callee(call.name);
    calls.push(call);
    this.calls.push(call);
    const definition = isDefiner ? definitionOf(node) : undefined;
    if (definition !== undefined) {
      this.definitions.push([definition, call]);
      if (OWNERS.has(definition.kind)) this.owner = definition;
    }
    if (definition?.kind === 'method') {
      this.rest(node, node.items.length - definition.body.length);
    } else if (call.name === 'cl-loop' || call.name === 'loop') {
      for (const [index, item] of node.items.entries()) {
        if (index > 0 && !LOOP_BINDERS.has(node.items[index - 1].name)) this.code(item, node);
      }
    } else {
      for (let index = 1; index < node.items.length; index++) {
        this.argument(shape[Math.min(index, shape.length) - 1], node.items[index], node);
      }
    }
    this.parent = parent;
    this.owner = owner;
    this.localFunctions = localFunctions;
  }

  private argument(letter: string, node: Node, form: Node): void {
    if (letter === 'c') this.code(node, form);
    else if (letter === 'v') this.binding(node);
    else if (node.kind !== 'list') return;
    else if (letter === 'a') for (const parameter of parameterNodes(node)) this.binding(parameter);
    else if (letter === 's') this.binding(node);
    else if (letter === 'b') for (const item of node.items) this.binding(item);
    else if (letter === 'i') this.conditions(node);
    else if (letter === 'f') this.functions(node);
    else if (letter === 'k') this.rest(node, 0);
    else if (letter === 'p') this.rest(node, 1);
  }

  private binding(node: Node): void {
    const variable = node.kind === 'list' ? node.items.at(0) : node;
    if (variable?.kind === 'symbol') this.bindings.push(variable);
    if (node.kind === 'list') this.rest(node, 1);
  }

  private conditions(list: Node): void {
    const isSingle = list.head !== '' && list.items.length === 2;
    for (const item of isSingle ? [list] : list.items) {
      if (item.kind === 'list' && item.items.length === 1) this.rest(item, 0);
      else if (item.kind === 'list') this.binding(item);
    }
  }

  private functions(list: Node): void {
    this.localFunctions = [...this.localFunctions, ...list.items.map((item) => item.head)];
    for (const item of list.items) this.rest(item, item.items.length === 2 ? 1 : 2);
  }
}

/** `shapeOf` gives the shape of a form that has none in the table of standard ones. */
export function walk(forms: readonly Node[], shapeOf: (name: string) => string): Code {
  const walker = new Walker(shapeOf);
  for (const form of forms) walker.code(form);
  return walker;
}

export function inTextOrder(calls: Call[]): Call[] {
  return calls.sort((one, other) => one.node.start - other.node.start);
}

/** Whether a form around `call` passes `test`. */
export function isWithin(call: Call, test: (outer: Call) => boolean): boolean {
  for (let outer = call.parent; outer !== undefined; outer = outer.parent) if (test(outer)) return true;
  return false;
}
