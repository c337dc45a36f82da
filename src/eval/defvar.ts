/** `defvar`: the one declaration of a variable that the core reads or writes. */
import { isInteger } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { wrongType } from '../object/signal.ts';
import { type Declaration, type LispSymbol, type LocalScope, Localized, Trap, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { currentScope } from './locals.ts';
import { defaultValue, findValue, storeValue, storeValueIn, valueIn } from './variables.ts';

export interface VariableOptions {
  /** A boolean holds only t or nil; an integer refuses anything else. */
  readonly type?: 'boolean' | 'integer';
  /**
   * With `when-set`, setting the variable makes it local to the current buffer. With `always`, every
   * buffer has a binding that cannot be killed, which its maker adds with `addLocal`.
   */
  readonly local?: 'when-set' | 'always';
  /** Lisp cannot set or bind the variable. The core still can. */
  readonly constant?: boolean;
  /** With false, `let` binds the name lexically, as for a variable that is only `setq`ed. */
  readonly special?: boolean;
  /** Sees each value that Lisp stores, and signals to refuse it. The default of a `local` one goes unseen. */
  readonly check?: (value: Value) => void;
  /** Runs after each store, binding and unbinding. It does not run for the image's value. */
  readonly onChange?: (value: Value) => void;
  /** Gives the value at each read, for a figure that is kept elsewhere. */
  readonly compute?: () => Value;
}

/** Every built-in variable, by its symbol. */
export const builtInVariables = new Map<LispSymbol, Variable>();

/** The core's handle on a variable. A void one reads as nil; writing runs no watcher and no check. */
export class Variable implements Declaration {
  readonly symbol: LispSymbol;
  readonly options: VariableOptions;
  private readonly type: VariableOptions['type'];
  private readonly check: VariableOptions['check'];
  readonly onChange: VariableOptions['onChange'];
  readonly compute: VariableOptions['compute'];
  private readonly initial: Value | (() => Value);

  constructor(symbol: LispSymbol, initial: Value | (() => Value), options: VariableOptions) {
    this.symbol = symbol;
    this.initial = initial;
    this.options = options;
    this.type = options.type;
    this.check = options.check;
    this.onChange = options.onChange;
    this.compute = options.compute;
  }

  /** The value in the current buffer. */
  get value(): Value {
    const { value, localized } = this.symbol;
    if (value !== undefined) return value;
    return (
      (localized !== null && localized.scope === currentScope ? localized.cell.value : findValue(this.symbol)) ?? nil
    );
  }

  /** Like `setq`, so it may make the variable local. */
  set value(value: Value) {
    if (this.symbol.traps === 0) this.symbol.value = value;
    else storeValue(this.symbol, value);
  }

  /** Whether the value is not nil. */
  get isSet(): boolean {
    return this.value !== nil;
  }

  get defaultValue(): Value {
    return defaultValue(this.symbol) ?? nil;
  }

  /** The value if it is a safe integer, else `fallback`. */
  integerOr(fallback: number): number {
    const { value } = this;
    return typeof value === 'number' ? value : fallback;
  }

  valueIn(buffer: LocalScope): Value {
    return valueIn(this.symbol, buffer) ?? nil;
  }

  /** Sets the binding in `buffer`, and makes it local there if it is not. */
  setIn(buffer: LocalScope, value: Value): void {
    storeValueIn(this.symbol, buffer, value);
  }

  admit(value: Value, isDefault: boolean): Value {
    const { type, check } = this;
    if (check !== undefined && (!isDefault || this.options.local === undefined)) check(value);
    if (type === 'boolean') return truth(value !== nil);
    return type === 'integer' && !isInteger(value) ? wrongType('integerp', value) : value;
  }

  /** The traps that the declaration itself asks for. */
  get traps(): number {
    const { type, constant, check, onChange, compute } = this.options;
    const isChecked = type !== undefined || check !== undefined || onChange !== undefined || compute !== undefined;
    return (isChecked ? Trap.builtIn : 0) | (constant === true ? Trap.constant : 0);
  }

  /** Gives the variable its first value: in the bare core, or when an image does not have it. */
  initialize(): void {
    const { symbol, options, initial } = this;
    symbol.special = options.special ?? true;
    symbol.traps = this.traps;
    const value = typeof initial === 'function' ? initial() : initial;
    if (options.local !== undefined) {
      symbol.localized = new Localized(value);
      symbol.localized.automatic = true;
      symbol.traps |= Trap.local;
    } else if (options.compute === undefined) {
      symbol.value = value;
    }
  }
}

const NO_OPTIONS: VariableOptions = {};

/**
 * Declares the variable `name`. Give an `initial` value that allocates as a function, which runs
 * only in the bare core. The docstring comes from Emacs's `etc/DOC`.
 */
export function defvar(name: string, initial: Value | (() => Value), options = NO_OPTIONS): Variable {
  const symbol = intern(name);
  if (symbol.declaration !== null) throw new Error(`The variable ${name} is defined twice`);
  const variable = new Variable(symbol, initial, options);
  builtInVariables.set(symbol, variable);
  symbol.declaration = variable;
  symbol.traps = Trap.pending;
  return variable;
}
