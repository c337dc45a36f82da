/**
 * How state reaches an image. A module keeps what must survive a dump in Lisp variables or in named
 * roots, and each class that is reachable from those names its lasting fields once. The image
 * writer and the census both go by these declarations.
 *
 * A root or field may hold Lisp values, JavaScript primitives, arrays, typed arrays, `Map`s, `Set`s,
 * plain objects, `Lazy` boxes and instances of stored types, shared and cyclic as they please. It
 * may not hold a JavaScript function. The names of roots, types and fields are part of the format.
 */

/** A value that is made, or decoded from the image, when it is first used. */
export class Lazy<T> {
  private content: T | undefined = undefined;
  private make: (() => T) | null;

  constructor(make: () => T) {
    this.make = make;
  }

  /** A box that already has its content. */
  static of<T>(content: T): Lazy<T> {
    const box = new Lazy(() => content);
    box.value = content;
    return box;
  }

  get value(): T {
    if (this.make !== null) this.value = this.make();
    return this.content as T;
  }

  set value(content: T) {
    this.content = content;
    this.make = null;
  }

  get isMade(): boolean {
    return this.make === null;
  }

  /** Drops the content in favour of what `make` will give. */
  defer(make: () => T): void {
    this.content = undefined;
    this.make = make;
  }
}

export const roots = new Map<string, Lazy<unknown>>();

/** State that is saved under `name`. `initial` runs at first use, unless the image has the root. */
export function defineRoot<T>(name: string, initial: () => T): Lazy<T> {
  const root = new Lazy(initial);
  roots.set(name, root);
  return root;
}

export interface StoredType<T extends object = object> {
  /** An instance for `fields` to be assigned to. Making it has no other effect. */
  blank(): T;
  /** The properties to save. A getter with a setter can give the saved form of something else. */
  readonly fields: readonly string[];
  /** Runs once the fields of everything that was decoded along with `object` are assigned. */
  revive?(object: T): void;
}

export const storedTypesByName = new Map<string, StoredType>();
export const storedTypeNames = new Map<unknown, string>();

export function defineStoredType<T extends object>(
  name: string,
  constructor: abstract new (...args: never[]) => T,
  type: StoredType<T>,
): void {
  storedTypesByName.set(name, type);
  storedTypeNames.set(constructor, name);
}
