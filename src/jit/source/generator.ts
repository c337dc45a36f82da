/**
 * A tree to JavaScript statements. Lexical variables and temporaries are variables `vN`, which are
 * handed out and taken back like a stack, so that a frame stays small.
 */
import { bindingStack, recordUnwind, specbind, unbindTo } from '../../eval/bindings.ts';
import { closeOver } from '../../eval/forms/lambda.ts';
import { machine, Site } from '../../eval/frames.ts';
import {
  findCatch,
  HandlerKind,
  handlerStack,
  landsAt,
  noteExit,
  pushHandler,
  throwExit,
  unwindTo,
} from '../../eval/handlers.ts';
import { scopeHost } from '../../eval/locals.ts';
import { setValue } from '../../eval/variables.ts';
import { Cons } from '../../object/cons.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import type { Call, Emitter, Expression, Operand } from '../emitter.ts';
import { inlinePrimitive } from '../inline.ts';
import { interpretWithin, variableWithin } from '../runtime.ts';
import type { Assumptions } from './assumptions.ts';
import { type Plain, type ReducedProduct, reducedProduct } from './product.ts';
import {
  type CallNode,
  type Clause,
  type ConditionCaseNode,
  type Entries,
  type Handover,
  type LetNode,
  Local,
  type Node,
  type Target,
  type WhileNode,
} from './tree.ts';

/** Where a result goes: into a variable, as a value or as a boolean, or nowhere. */
export type Sink = { readonly name: string; readonly isTest: boolean } | undefined;

interface OpenCatch {
  readonly handler: string;
  readonly label: string;
  readonly sink: Sink;
}

export class Generator {
  private readonly emitter: Emitter;
  private readonly assumptions: Assumptions;
  private readonly guard: string;
  private inUse = 0;
  private mostInUse = 0;
  private labels = 0;
  private catches: OpenCatch[] = [];

  constructor(emitter: Emitter, assumptions: Assumptions) {
    this.emitter = emitter;
    this.assumptions = assumptions;
    this.guard = `${emitter.use(assumptions)}.hold`;
  }

  variable(): string {
    this.mostInUse = Math.max(this.mostInUse, this.inUse + 1);
    return `v${this.inUse++}`;
  }

  /** The declaration of the variables from `vFIRST` on. */
  declarations(first: number): string {
    return Array.from({ length: this.mostInUse - first }, (_, index) => `var v${first + index};`).join('');
  }

  private emit(statement: string): void {
    this.emitter.emit(statement);
  }

  private deliver(sink: Sink, expression: Expression): void {
    const { emitter } = this;
    if (sink === undefined) {
      if (!/^\w+$/.test(expression.code)) this.emit(`${expression.code};`);
    } else {
      this.emit(`${sink.name}=${sink.isTest ? emitter.asTest(expression) : emitter.asValue(expression)};`);
    }
  }

  private evaluated(node: Node): Operand {
    const name = this.variable();
    this.into(node, { name, isTest: false });
    return { code: name };
  }

  /** The values of `nodes`. A variable stands for itself unless a later form could change it. */
  private operands(nodes: readonly Node[]): Operand[] {
    const lastEffect = nodes.findLastIndex(({ kind }) => kind !== 'constant' && kind !== 'local');
    return nodes.map((node, index) => {
      if (node.kind === 'constant') return this.emitter.constant(node.value);
      const isStable = node.kind === 'local' && !node.local.isInCell && (!node.local.isAssigned || index > lastEffect);
      return isStable ? { code: node.local.name } : this.evaluated(node);
    });
  }

  /** Emits what has to come first, and returns a boolean expression that must be used at once. */
  private test(node: Node): string {
    const { inUse } = this;
    let code: string;
    if (node.kind === 'call') {
      code = this.emitter.asTest(this.call(node));
    } else if (node.kind === 'constant' || node.kind === 'local') {
      code = this.emitter.asTest(this.operands([node])[0]);
    } else {
      code = this.variable();
      this.into(node, { name: code, isTest: true });
    }
    this.inUse = inUse;
    return code;
  }

  private call(node: CallNode): Expression {
    const product = reducedProduct(node);
    return product === undefined ? this.plainCall(node) : this.reduced(node, product);
  }

  /** Code for the value of `node`, or for `undefined` where that takes a search. */
  private peek(node: Plain): string {
    if (node.kind === 'constant') return this.emitter.constant(node.value).code;
    if (node.kind === 'dynamic') return `${this.emitter.use(node.symbol)}.value`;
    return node.local.name + (node.local.isInCell ? '.cdr' : '');
  }

  private reduced({ head }: CallNode, { factors, addend, divisor, reduce, withFactors }: ReducedProduct): Expression {
    const operands = this.operands(factors);
    const [a, b] = operands.map(({ code }) => code);
    const sink = { name: this.variable(), isTest: false };
    const isWide = `typeof ${a}==="number"&&typeof ${b}==="number"&&${a}*${b}>${Number.MAX_SAFE_INTEGER}`;
    const attempt = this.emitter.invoke(reduce, a, b, this.peek(addend), this.peek(divisor));
    this.emit(`if(!(${this.guard}&&${isWide})||(${sink.name}=${attempt})===undefined){`);
    const evaluated = operands.map(({ code, constant }): Node => {
      if (constant !== undefined) return { kind: 'constant', value: constant };
      return { kind: 'local', local: Object.assign(new Local(head), { name: code }) };
    });
    this.deliver(sink, this.plainCall(withFactors(evaluated)));
    this.emit('}');
    return { code: sink.name };
  }

  private plainCall({ head, primitive, args: nodes, enclosing }: CallNode): Expression {
    const { emitter, guard } = this;
    const args = this.operands(nodes);
    const call: Call = { fn: emitter.constant(head), args, site: new Site(head, args.length, enclosing) };
    const general = (): string => emitter.outOfLine(call);
    const inline = primitive === undefined ? undefined : inlinePrimitive(emitter, primitive.name, args, guard, general);
    if (inline !== undefined) return inline;
    const result = this.variable();
    if (primitive?.name === 'throw') this.throwWithin(args[0], args[1]);
    if (primitive?.name === 'funcall') {
      this.emit(`if(${guard}){`);
      emitter.emitCall(result, {
        fn: args[0],
        args: args.slice(1),
        site: new Site(head, args.length - 1, enclosing, true),
      });
      this.emit(`}else ${result}=${general()};`);
    } else {
      emitter.emitCall(result, call);
    }
    return { code: result };
  }

  /** A `throw` to a `catch` of the same function is a jump. */
  private throwWithin(tag: Operand, value: Operand): void {
    const { emitter } = this;
    if (this.catches.length > 0) this.emit(`x=${this.guard}&&${emitter.invoke(findCatch, tag.code)};`);
    for (const { handler, label, sink } of this.catches) {
      // A clean-up may change the variable that holds the value, so it is taken from the handler.
      this.emit(`if(x===${handler}){${emitter.invoke(unwindTo, handler, value.code)};`);
      this.deliver(sink, { code: `${handler}.value` });
      this.emit(`break ${label};}`);
    }
  }

  /** Binds `target` to the value in the variable `name`, which a `Local` keeps as its own. */
  bind(target: Target, name: string): void {
    const { emitter } = this;
    if (!(target instanceof Local)) {
      this.emit(`${emitter.invoke(specbind, emitter.use(target), name)};`);
      return;
    }
    target.name = name;
    if (target.isInCell) this.emit(`${name}=${this.newCell(target)};`);
  }

  private newCell({ symbol, name }: Local): string {
    return `new ${this.emitter.use(Cons)}(${this.emitter.use(symbol)},${name})`;
  }

  /** Runs `write`, and if it `isNeeded` undoes afterwards what its code puts on the binding stack. */
  unwinding(isNeeded: boolean, write: () => void): void {
    const mark = isNeeded ? this.variable() : undefined;
    if (mark !== undefined) this.emit(`${mark}=${this.emitter.use(bindingStack)}.top;`);
    write();
    if (mark !== undefined) this.emit(`${this.emitter.invoke(unbindTo, mark)};`);
  }

  private let({ isSequential, bindings, body }: LetNode, sink: Sink): void {
    const isDynamic = bindings.some(({ target }) => !(target instanceof Local));
    this.unwinding(isDynamic, () => {
      const values = isSequential ? undefined : bindings.map(({ value }) => this.evaluated(value));
      bindings.forEach(({ target, value }, index) => {
        this.bind(target, (values?.[index] ?? this.evaluated(value)).code);
      });
      this.into(body, sink);
    });
  }

  private clause({ target, body }: Clause, value: string, sink: Sink): void {
    this.unwinding(target !== undefined && !(target instanceof Local), () => {
      if (target !== undefined) this.bind(target, value);
      this.into(body, sink);
    });
  }

  /**
   * Emits what `write` does under `handler`, which has just been pushed. Its normal end leaves the block `label`,
   * and a jump to the handler goes on after this. Any other is passed on.
   */
  private handled(handler: string, label: string, write: () => void): void {
    const { emitter } = this;
    const { onExit } = emitter;
    const inner = `X${this.labels++}`;
    emitter.onExit = `break ${inner}`;
    this.emit(`${inner}:try{`);
    write();
    emitter.onExit = onExit;
    this.emit(`${emitter.use(handlerStack)}.top=${handler}.outer;break ${label};`);
    this.emit(`}catch(e){${emitter.invoke(noteExit, 'e', handler)};}`);
    this.emit(`if(!${emitter.invoke(landsAt, handler)})${onExit};`);
  }

  private conditionCase({ body, source, clauses, onSuccess }: ConditionCaseNode, sink: Sink): void {
    const { emitter } = this;
    const handler = this.variable();
    const value = this.variable();
    const label = `C${this.labels++}`;
    const push = emitter.invoke(pushHandler, String(HandlerKind.clauses), emitter.constant(source).code);
    this.emit(`${handler}=${push};${label}:{`);
    this.handled(handler, label, () => {
      this.into(body, onSuccess === undefined ? sink : { name: value, isTest: false });
      this.emit('x=-1;');
    });
    this.emit(`${value}=${handler}.value;x=${handler}.target;}switch(x){`);
    clauses.forEach((clause, index) => {
      this.emit(`case ${clause === onSuccess ? -1 : index}:`);
      this.clause(clause, value, sink);
      this.emit('break;');
    });
    this.emit('}');
  }

  private catch(tag: Node, body: Node, sink: Sink): void {
    const { emitter } = this;
    const [{ code }] = this.operands([tag]);
    const handler = this.variable();
    const label = `C${this.labels++}`;
    this.emit(`${handler}=${emitter.invoke(pushHandler, String(HandlerKind.catch), code)};${label}:{`);
    this.handled(handler, label, () => {
      this.catches.push({ handler, label, sink });
      this.into(body, sink);
      this.catches.pop();
    });
    this.deliver(sink, { code: `${handler}.value` });
    this.emit('}');
  }

  /** The clean-up runs on top of whatever frames there are at the time, with variables of its own. */
  private cleanupFunction(cleanup: Node): string {
    const { emitter, catches, inUse, mostInUse } = this;
    const { onExit } = emitter;
    emitter.onExit = emitter.invoke(throwExit);
    this.catches = [];
    this.mostInUse = inUse;
    const statements = emitter.capture(() => {
      this.into(cleanup, undefined);
    });
    const text = `()=>{var p=${emitter.use(machine)}.top,x;${emitter.makeRoom()}${this.declarations(inUse)}${statements}}`;
    emitter.onExit = onExit;
    this.catches = catches;
    this.mostInUse = mostInUse;
    return text;
  }

  private environment(entries: Entries, cellOf: (local: Local) => string = ({ name }) => name): string {
    const { emitter } = this;
    return entries.reduceRight(
      (tail, entry) =>
        `new ${emitter.use(Cons)}(${entry instanceof Local ? cellOf(entry) : emitter.constant(entry.bare).code},${tail})`,
      'null',
    );
  }

  /** A variable that has no cell gets one for the duration, and is read back from it. */
  private handOver({ form, enclosing, entries }: Handover, sink: Sink): void {
    const { emitter } = this;
    const readBacks: string[] = [];
    const environment = this.environment(entries, (local) => {
      if (local.isInCell) return local.name;
      if (!local.isAssigned) return this.newCell(local);
      const cell = this.variable();
      this.emit(`${cell}=${this.newCell(local)};`);
      readBacks.push(`${local.name}=${cell}.cdr;`);
      return cell;
    });
    emitter.reach(enclosing.length);
    const code = emitter.invoke(interpretWithin, emitter.use(enclosing), emitter.constant(form).code, environment);
    if (readBacks.length > 0) this.emit('try{');
    this.deliver(sink, { code });
    if (readBacks.length > 0) this.emit(`}finally{${readBacks.join('')}}`);
  }

  private junction(kind: 'and' | 'or', forms: readonly Node[], sink: Sink): void {
    const label = `J${this.labels++}`;
    this.emit(`${label}:{`);
    for (const form of forms.slice(0, -1)) {
      if (kind === 'or' && sink?.isTest === false) {
        this.into(form, sink);
        this.emit(`if(${sink.name}!==null)break ${label};`);
      } else {
        this.emit(`if(${kind === 'and' ? '!' : ''}${this.test(form)}){`);
        this.deliver(sink, this.emitter.constant(kind === 'and' ? nil : t));
        this.emit(`break ${label};}`);
      }
    }
    this.into(forms.at(-1) ?? { kind: 'constant', value: kind === 'and' ? t : nil }, sink);
    this.emit('}');
  }

  /** `opening` is a statement with which each turn starts. */
  loop({ test, body }: WhileNode, opening: string): void {
    this.emit(`for(;;){${opening}`);
    this.emit(`if(!${this.test(test)})break;`);
    this.into(body, undefined);
    this.emitter.emitPoll();
    this.emit('}');
  }

  private set(target: Target, node: Node, sink: Sink): void {
    const { emitter } = this;
    const [value] = this.operands([node]);
    if (target instanceof Local) this.emit(`${target.name}${target.isInCell ? '.cdr' : ''}=${value.code};`);
    else this.emit(`${emitter.invoke(setValue, emitter.use(target), value.code)};`);
    this.deliver(sink, value);
  }

  /** Emits `node`. The sink's variable may be written before the end, so `node` must not read it. */
  into(node: Node, sink: Sink): void {
    const { inUse } = this;
    this.statement(node, sink);
    this.inUse = inUse;
  }

  private statement(node: Node, sink: Sink): void {
    const { emitter } = this;
    switch (node.kind) {
      case 'constant':
        return this.deliver(sink, emitter.constant(node.value));
      case 'local':
        return this.deliver(sink, { code: this.peek(node) });
      case 'dynamic': {
        const symbol = emitter.use(node.symbol);
        const general = emitter.invoke(variableWithin, emitter.use(node.enclosing), symbol);
        emitter.reach(node.enclosing.length);
        return this.deliver(sink, { code: `((x=${symbol}.value)!==undefined?x:${general})` });
      }
      case 'set':
        return this.set(node.target, node.value, sink);
      case 'call':
        return this.deliver(sink, this.call(node));
      case 'progn':
        return node.forms.forEach((form, index) => this.into(form, index === node.forms.length - 1 ? sink : undefined));
      case 'prog1':
        this.into(node.first, sink);
        return this.into(node.rest, undefined);
      case 'and':
      case 'or':
        return this.junction(node.kind, node.forms, sink);
      case 'if':
        this.emit(`if(${this.test(node.test)}){`);
        this.into(node.then, sink);
        this.emit('}else{');
        this.into(node.otherwise, sink);
        return this.emit('}');
      case 'while':
        this.loop(node, '');
        return this.deliver(sink, emitter.constant(nil));
      case 'let':
        return this.let(node, sink);
      case 'catch':
        return this.catch(node.tag, node.body, sink);
      case 'conditionCase':
        return this.conditionCase(node, sink);
      case 'protect':
      case 'saving':
        return this.unwinding(true, () => {
          if (node.kind === 'saving') this.emit(`${emitter.use(scopeHost)}.${node.method}();`);
          else this.emit(`${emitter.invoke(recordUnwind, this.cleanupFunction(node.cleanup))};`);
          this.into(node.body, sink);
        });
      case 'lambda': {
        const scope = `{environment:${this.environment(node.entries)}}`;
        return this.deliver(sink, { code: emitter.invoke(closeOver, emitter.use(node.lambda), scope) });
      }
      case 'interpreted':
        if (node.isUnknown) this.emit(`${emitter.use(this.assumptions)}.noteUnknownForm();`);
        return this.handOver(node.handover, sink);
      case 'assuming':
        this.emit(`if(${this.guard}){`);
        this.into(node.body, sink);
        this.emit('}else{');
        this.handOver(node.handover, sink);
        return this.emit('}');
    }
  }
}
